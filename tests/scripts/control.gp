\\ Tests the criteria of spec/control.md against PARI's class groups, which assume GRH.
\\
\\     echo 'quintics(10, 100); quintics(15, 80); quintics(30, 10); quadratics(200)' | gp -q -s 1G tests/scripts/control.gp
\\
\\ Primes taken at random nearly always generate a class group, so that would test nothing. Instead, for
\\ each quadratic character of the class group that kills the primes over S, W is the worst possible set:
\\ all the small primes over which the character is trivial. The criterion must then fail.

LIMIT = 400;

over(K, P) = concat([idealprimedec(K, p) | p <- P]);
good(S) = setminus(primes([3, LIMIT]), S);
bit_rank(M) = matrank(M * Mod(1, 2));

\\ The square class of a nonzero element, or of a formal product, at the odd primes Q.
local_class(K, x, Q) = {
  if (type(x) == "t_MAT", return (sum(i = 1, #x~, x[i, 2] % 2 * local_class(K, x[i, 1], Q), vectorv(2 * #Q)) % 2));
  concat(apply(q -> my(u, v = nfeltval(K, x, q, &u)); [v % 2, !issquare(nfmodpr(K, u, q))], Q))~;
}

\\ Units, and the matrix whose columns select the products of them that are a basis of K(S, 2).
selmer(K, S) = {
  my(extra = setminus(factor(vecprod([g[1, 1] | g <- K.gen]))[, 1]~, S));
  my(outside = if (#extra, over(K, extra), []), units = bnfunits(K, concat(over(K, S), outside))[1]);
  my(valuations = matrix(#outside, #units, i, j, nfeltval(K, units[j], outside[i])));
  [units, if (#outside, lift(matker(valuations * Mod(1, 2))), matid(#units))];
}

\\ The dimension of the part of K(S, 2) that is a square at the primes Q(p), for each p in W, up to
\\ the rational numbers scalars(p). It stops once the dimension is down to `enough`.
survivors(K, S, W, Q, scalars, enough) = {
  my([units, basis] = selmer(K, S));
  foreach (W, p,
    if (#basis <= enough, break);
    my(primes = Q(p));
    if (!#primes, next);
    my(classes = Mat([local_class(K, u, primes) | u <- units]) * basis);
    foreach (scalars(p), r, classes = concat(classes, local_class(K, r, primes)));
    my(kernel = matker(classes * Mod(1, 2))[1..#basis, ]);
    basis = lift(basis * matimage(kernel)));
  #basis;
}

\\ For each quadratic character that kills the primes over S, the primes over which it is trivial.
worst_sets(L, S) = {
  my(even = [i | i <- [1..#L.cyc], L.cyc[i] % 2 == 0], sets = List());
  if (!#even, return ([]));
  my(classes = P -> Mat([vecextract(bnfisprincipal(L, q, 0), even) | q <- over(L, P)]) * Mod(1, 2));
  my(characters = matker(classes(S)~));
  if (!#characters, return ([]));
  my(P = good(S), images = [classes([p]) | p <- P]);
  forvec (c = vector(#characters, i, [0, 1]),
    if (c, listput(sets, [P[i] | i <- [1..#P], (characters * c~)~ * images[i] == 0])));
  Vec(sets);
}

\\ The name of the first rule that fails, or "none".
quintic_rule(K5, K10, S, W) = {
  my(cycles = p -> vecsort([q.f | q <- idealprimedec(K5, p)]), types = [cycles(p) | p <- W]);
  my(has = t -> #select(s -> s == t, types));
  if (!has([1, 4]) || !(has([2, 3]) || has([1, 1, 1, 2])), return ("control-frobenius"));
  my(odd = [p | p <- W, vecprod(cycles(p)) % 2]);
  if (survivors(K5, S, odd, p -> over(K5, [p]), p -> [], 1) > 1, return ("control-quintic"));
  if (survivors(K10, S, W, p -> over(K10, [p]), p -> [lift(znprimroot(p))], 1 + #S) > 1 + #S, return ("control-pairs"));
  "none";
}

\\ A prime of K that stays prime in K(√d) makes each unit a square, so only the others count.
quadratic_rule(K, d, S, W) = {
  my(split = p -> [q | q <- over(K, [p]), !local_class(K, d, [q])]);
  if (![p | p <- W, #split(p) < #over(K, [p])], return ("control-inert"));
  if (survivors(K, S, W, split, p -> [], 1) > 1, "control-kernel", "none");
}

\\ The field of the stabiliser of a pair (10), of a root and a partition (15), or of a pair and a root (30).
resolvent(f, degree) = {
  localprec(200);
  my(r = polroots(f), values = List());
  forperm (5, s,
    my([a, b, c, d] = vector(4, i, r[s[i]]), z = if (degree == 10, a + b, degree == 15, a * b + c * d, a + b + 3 * c));
    if (![y | y <- values, abs(y - z) < 1e-50], listput(values, z)));
  if (#values == degree, round(real(vecprod([x - z | z <- values]))));
}

field(f, S) = bnfinit(polredbest([f, S]), 1);

\\ Counts the outcomes. "worst set: none" would refute the criterion.
tally(~counts, L, S, rule) = {
  my(outcomes = concat(["fields", Str("all primes: ", rule(good(S)))], [Str("worst set: ", rule(W)) | W <- worst_sets(L, S)]));
  if (L.no % 2 == 0, outcomes = concat(outcomes, ["even class number"]));
  foreach (outcomes, key, my(n = 0); mapisdefined(counts, key, &n); mapput(~counts, key, n + 1));
}

\\ Random quintics with group S₅. Few primes in S leave room for a character. So does an even class
\\ number in degree 10, which is asked for in degree 30, where a class group is dear.
quintics(degree, count) = {
  my(counts = Map(), seen = Map());
  setrand(degree);
  while (#seen < count,
    my(f = x^5 + Pol(vector(5, i, random(11) - 5)), D = if (polisirreducible(f), nfdisc(f), next));
    my(S = factor(2 * abs(D))[, 1]~);
    if (#S > 2 || abs(D) > 10^6 || mapisdefined(seen, D) || polgalois(f)[1] < 120, next);
    my(pairs = resolvent(f, 10), g = resolvent(f, degree));
    if (!pairs || !g, next);
    my(K10 = field(pairs, S));
    if (degree == 30 && (K10.no % 2 || abs(D) > 10^5), next);
    mapput(seen, D, 1);
    my(K5 = field(f, S));
    tally(~counts, if (degree == 10, K10, field(g, S)), S, W -> quintic_rule(K5, K10, S, W)));
  print("degree ", degree, ": ", Mat(counts));
}

\\ Random quadratic extensions of fields of degree 2, 3 and 4.
quadratics(count) = {
  my(counts = Map(), done = 0);
  setrand(2);
  while (done < count,
    my(n = 2 + random(3), f = y^n + Pol(vector(n, i, random(21) - 10), y), d = Pol(vector(n, i, random(7) - 3), y));
    my(g = if (polisirreducible(f), polresultant(f, x^2 - d, y), next));
    if (!polisirreducible(g), next);
    my(S = factor(2 * abs(nfdisc(g)))[, 1]~);
    if (#S > 3, next);
    done++;
    my(K = bnfinit(f, 1));
    tally(~counts, field(g, S), S, W -> quadratic_rule(K, d, S, W)));
  print("quadratic extensions: ", Mat(counts));
}
