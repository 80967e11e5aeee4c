#!/bin/bash
# Runs docs/cluster/batch.sbatch on a real single-node Slurm: an array of three shards, of which
# one is cancelled and submitted again, and a merge that waits for them.
#
#   sudo tests/scripts/slurm.sh [folder of the binaries]
#
# It needs root and Debian's slurmctld, slurmd, slurm-client and munge. The daemons get their own
# key, configuration and network namespace, in which only the loopback address exists.

set -euo pipefail

if [[ -z ${G2CERT_IN_NAMESPACE-} ]]; then
    for program in slurmctld slurmd sbatch munged ip; do
        command -v "$program" >/dev/null || {
            echo "$program is missing: install slurmctld, slurmd, slurm-client, munge and iproute2" >&2
            exit 2
        }
    done
    G2CERT_IN_NAMESPACE=1 exec unshare --net --uts "$0" "$@"
fi
hostname localhost
ip link set lo up
# The resolver ignores IPv4 unless some address other than 127.0.0.1 is configured.
ip address add 127.0.0.2/8 dev lo

root=$(realpath "$(dirname "$0")/../..")
binaries=$(realpath "${1:-$root/target/release}")
work=$(mktemp -d)
declare -r root binaries work
declare -a daemons=()
export PATH=$binaries:$PATH SLURM_CONF=$work/slurm.conf

finish() {
    local -i status=$?
    timeout 5 scancel --me || true
    ((status == 0)) || tail -n 20 "$work"/*.log >&2 || true
    kill "${daemons[@]}" || true
    wait
    rm -rf "$work"
}
trap finish EXIT

await() {
    local -i tries
    for ((tries = 0; tries < 3000; tries++)); do
        "$@" && return
        sleep 0.1
    done
    echo "gave up waiting for: $*" >&2
    return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

cd "$work"
chmod 755 .
mkdir state spool
mungekey --create --keyfile=munge.key
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>munged.log &
daemons+=($!)
await test -S munge.socket

cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=all Nodes=localhost Default=YES
CONF
slurmctld -D 2>slurmctld.log &
daemons+=($!)
slurmd -D 2>slurmd.log &
daemons+=($!)
await node_is_idle

declare -ri curves=18
for ((c = 1; c <= curves; c++)); do
    printf 'curve-%d\t[[%d,1,0,0,0,1],[]]\n' "$c" "$c"
done >"my curves.tsv"

submit() {
    sbatch --parsable --cpus-per-task=1 --mem=2G "$@" \
        "$root/docs/cluster/batch.sbatch" "my curves.tsv" "my run" --time-limit 2
}
array=$(submit --array=1-3)
await test -s "my run/shards/2-of-3/results.jsonl"
scancel "${array}_2"
echo "shard 2 was cancelled after $(wc -l <"my run/shards/2-of-3/results.jsonl") of $((curves / 3)) curves"
again=$(G2CERT_SHARDS=3 submit --array=2 --dependency="afterany:${array}_2")
sbatch --quiet --mem=1G --output=merge.log --dependency="afterany:$array:$again" \
    --wrap 'g2cert merge "my run"/shards/* --out "my run"'
await queue_is_empty

cat merge.log
diff <(cut -f 1 "my curves.tsv") <(cut -d '"' -f 4 "my run/results.jsonl")
! grep '"crash"' "my run/results.jsonl" || exit 1
declare -i verdict=0
g2cert-check "my run" >check.log || verdict=$?
((verdict == 0 || verdict == 3))
echo "each of the $curves curves has one result, and the checker accepts the merged folder"
