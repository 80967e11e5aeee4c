/* PARI reports errors by longjmp, which must never cross a Rust frame. So every operation that
 * can fail runs inside g2_run, and its result is copied out to memory that Rust owns. */
#include <pari/pari.h>
#include <pari/paripriv.h>

#if PARI_VERSION_CODE < PARI_VERSION(2, 15, 0)
#error "unfit PARI: the prover needs PARI 2.15 or later, and this one is older"
#elif !defined(ENABLE_TLS)
#error "unfit PARI: this PARI has no thread-local storage. The prover needs one configured with --mt=pthread or --enable-tls, such as the pthread build of conda-forge"
#elif !defined(LONG_IS_64BIT)
#error "unfit PARI: the prover needs a PARI with words of 64 bits"
#endif

static const size_t FIRST_STACK = 16UL << 20, LARGEST_STACK = 512UL << 20;

/* Whether the library is of the series that the headers describe. Their inline functions differ. */
int g2_matches_headers(void) {
  return paricfg_version_code >> PARI_VERSION_SHIFT == PARI_VERSION_CODE >> PARI_VERSION_SHIFT;
}

void g2_init(void) {
  /* From 2.17 on, PARI multiplies its table of primes on this stack, before it can report an
   * overflow. GMP's allocator stays as it is, because rug shares it. */
  pari_init_opts(FIRST_STACK, 500000, INIT_DFTm | INIT_noINTGMPm);
  sd_nbthreads("1", d_SILENT);
  DEBUGMEM = 0;
}

/* Only a thread that already runs PARI can prepare another. */
struct pari_thread *g2_thread_new(void) {
  struct pari_thread *volatile thread = malloc(sizeof(struct pari_thread));
  if (!thread) return NULL;
  pari_CATCH(CATCH_ALL) {
    free(thread);
    thread = NULL;
  } pari_TRY {
    pari_thread_valloc(thread, FIRST_STACK, LARGEST_STACK, NULL);
  } pari_ENDCATCH
  return thread;
}

void g2_thread_start(struct pari_thread *thread) { pari_thread_start(thread); }

void g2_thread_end(struct pari_thread *thread) {
  pari_thread_close();
  pari_thread_free(thread);
  free(thread);
}

enum operation { CALL, INTEGER, CONTAINER, WORD_MATRIX };

struct request {
  long operation;
  const char *name;  /* CALL: the function */
  long parameter;    /* CALL: bits of precision; INTEGER: the sign; CONTAINER: the type */
  const void *items; /* INTEGER: limbs, least significant first; WORD_MATRIX: the words of
                      * count columns of that length; otherwise objects */
  long count;
};

static GEN build_integer(const struct request *request) {
  const ulong *limbs = request->items;
  GEN x;
  if (!request->count) return gen_0;
  x = cgetipos(request->count + 2);
  for (long i = 0; i < request->count; i++) *int_W(x, i) = limbs[i];
  setsigne(x, request->parameter);
  return x;
}

/* The items are copied because some functions cache results inside their arguments. */
static GEN build_container(const struct request *request, long type) {
  const GEN *items = request->items;
  GEN x = cgetg(request->count + 1, type == t_POL ? t_VEC : type);
  for (long i = 0; i < request->count; i++) gel(x, i + 1) = gcopy(items[i]);
  return type == t_POL ? RgV_to_RgX(x, 1) : x; /* variable 1 is y */
}

static GEN build_word_matrix(const struct request *request) {
  const long *words = request->items, n = request->count;
  GEN x = cgetg(n + 1, t_MAT);
  for (long j = 1; j <= n; j++) {
    gel(x, j) = cgetg(n + 1, t_COL);
    for (long i = 1; i <= n; i++) gcoeff(x, i, j) = stoi(*words++);
  }
  return x;
}

static GEN evaluate(const struct request *request) {
  GEN result;
  if (request->operation == INTEGER) return build_integer(request);
  if (request->operation == CONTAINER) return build_container(request, request->parameter);
  if (request->operation == WORD_MATRIX) return build_word_matrix(request);
  setrand(gen_1); /* a result must not depend on earlier calls */
  push_localbitprec(request->parameter);
  result = closure_callgenvec(strtofunction(request->name), build_container(request, t_VEC));
  pop_localprec();
  return result;
}

/* Returns an object within a new allocation *block. On failure it returns NULL, and *block is a
 * message or NULL. */
GEN g2_run(const struct request *request, void **block, int *out_of_memory) {
  GEN volatile copy = NULL;
  struct pari_evalstate state;
  evalstate_save(&state);
  *block = NULL;
  pari_CATCH(CATCH_ALL) {
    GEN error = pari_err_last();
    long code = err_get_num(error);
    *out_of_memory = code == e_STACK || code == e_STACKTHREAD || code == e_MEM;
    if (!*out_of_memory) *block = pari_err2str(error);
    copy = NULL;
  } pari_TRY {
    GEN result = evaluate(request);
    long words = gsizeword(result);
    pari_sp end;
    *block = pari_malloc(words * sizeof(long));
    end = (pari_sp)((long *)*block + words);
    copy = gcopy_avma(result, &end);
  } pari_ENDCATCH
  evalstate_restore(&state);
  return copy;
}

/* Accessors. None of them fails or touches PARI's stack. */

enum kind { OTHER, INT, REAL, FRACTION, COMPLEX, POLMOD, POLYNOMIAL, VECTOR, COLUMN, MATRIX };

long g2_kind(GEN x) {
  switch (typ(x)) {
    case t_INT: return INT;
    case t_REAL: return REAL;
    case t_FRAC: return FRACTION;
    case t_COMPLEX: return COMPLEX;
    case t_POLMOD: return POLMOD;
    case t_POL: return POLYNOMIAL;
    case t_VEC: return VECTOR;
    case t_COL: return COLUMN;
    case t_MAT: return MATRIX;
    default: return OTHER;
  }
}

long g2_type(long kind) {
  return kind == POLYNOMIAL ? t_POL : kind == VECTOR ? t_VEC : kind == COLUMN ? t_COL : t_MAT;
}

/* The number of limbs of a number, or of children of anything else. */
long g2_count(GEN x) {
  switch (g2_kind(x)) {
    case OTHER: return 0;
    case INT: return lgefint(x) - 2;
    case REAL: return signe(x) ? lg(x) - 2 : 0;
    default: return lg(x) - lontyp[typ(x)];
  }
}

GEN g2_child(GEN x, long i) { return gel(x, lontyp[typ(x)] + i); }
ulong g2_limb(GEN x, long i) { return typ(x) == t_INT ? *int_W(x, i) : x[lg(x) - 1 - i]; }
long g2_sign(GEN x) { return signe(x); }
long g2_exponent(GEN x) { return expo(x); }
