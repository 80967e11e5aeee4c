#!/bin/bash
# Runs a file of curves as a Slurm job array, one shard a task. See docs/cluster.md.
#
#   sbatch --array=1-8 --mem-per-cpu=2G batch.sbatch FILE DIR [options of g2cert batch]
#
# It asks for no memory itself, since sbatch takes only one of --mem and --mem-per-cpu.
#
# G2CERT names the binary, if it is not on the PATH. G2CERT_SHARDS gives the number of shards, if
# the array holds only some of them.
#
#SBATCH --job-name=g2cert
#SBATCH --array=1-8
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --time=12:00:00
#SBATCH --output=g2cert-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue

set -euo pipefail

if (($# < 2)) || [[ -z ${SLURM_ARRAY_TASK_ID-} ]]; then
    echo "usage: sbatch --array=1-N batch.sbatch FILE DIR [options of g2cert batch]" >&2
    exit 2
fi
declare -r file=$1 folder=$2
shift 2

declare -ri shard=$SLURM_ARRAY_TASK_ID
declare -ri shards=${G2CERT_SHARDS:-$SLURM_ARRAY_TASK_COUNT}
declare -ri cores=${SLURM_CPUS_PER_TASK:-1}
# Below Slurm's limit, so that a greedy curve is recorded as such instead of ending the task.
declare -ri megabytes=$((${SLURM_MEM_PER_CPU:-$((${SLURM_MEM_PER_NODE:-0} / cores))} * 9 / 10))

declare -a options=(--shard "$shard/$shards" --jobs "$cores")
if ((megabytes > 0)); then
    options+=(--memory-limit "${megabytes}M")
fi
# Where Slurm does not bind a task to its cores, a worker would see all those of the node.
export RAYON_NUM_THREADS=${RAYON_NUM_THREADS:-1}

exec "${G2CERT:-g2cert}" batch --out="$folder/shards/$shard-of-$shards" "${options[@]}" "$@" -- "$file"
