/* The calls into the peers that the tables time. The numbers of the libraries and operations are those of peers.rs. */

#include <gmp.h>
#include <mpfr.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/mpn_extras.h>
#undef ulong
#include <pari/pari.h>

enum { FLINT, GNU, PARI };
enum { DIV, SQRT, EXP, LOG, SIN, ATAN, GAMMA, ERF, ZETA };

static long bits, terms;
enum { TURNS = 16 };
static arb_t arb_x[TURNS][2], arb_result;
static mpfr_t mpfr_x[TURNS][2], mpfr_result;
static GEN pari_x[TURNS][2], pari_series[2];
static arb_poly_t ball_series[3];
static fmpq_poly_t exact_series[3];

void peers_start(void) {
    pari_init_opts(1L << 31, 500000, INIT_DFTm | INIT_noINTGMPm | INIT_noIMTm);
    for (int k = 0; k < 3; k++) arb_poly_init(ball_series[k]), fmpq_poly_init(exact_series[k]);
    for (int k = 0; k < 2 * TURNS; k++) arb_init(arb_x[k / 2][k % 2]), mpfr_init(mpfr_x[k / 2][k % 2]);
    arb_init(arb_result), mpfr_init(mpfr_result);
}

void peers_mul(int library, mp_ptr out, mp_srcptr a, mp_srcptr b, long n) {
    if (library == FLINT) a == b ? flint_mpn_sqr(out, a, n) : flint_mpn_mul_n(out, a, b, n);
    else a == b ? mpn_sqr(out, a, n) : mpn_mul_n(out, a, b, n);
}

/* Makes operand k of a turn the n limbs times 2^exponent, for operations at this precision. */
void peers_load(size_t turn, int k, mp_srcptr limbs, long n, long exponent, long precision) {
    mpz_t z;
    bits = precision, turn %= TURNS;
    mpfr_set_prec(mpfr_x[turn][k], bits), mpfr_set_prec(mpfr_result, bits);
    mpfr_set_z_2exp(mpfr_x[turn][k], mpz_roinit_n(z, limbs, n), exponent, MPFR_RNDN);
    arf_set_mpfr(arb_midref(arb_x[turn][k]), mpfr_x[turn][k]);
    GEN whole = cgetipos(n + 2);
    for (long j = 0; j < n; j++) *int_W(whole, j) = limbs[j];
    pari_x[turn][k] = shiftr(itor(whole, nbits2prec(bits)), exponent);
}

void peers_run(int library, int operation, size_t turn) {
    turn %= TURNS;
    arb_ptr a = arb_x[turn][0], z = arb_result;
    mpfr_ptr x = mpfr_x[turn][0], y = mpfr_result;
    GEN g = pari_x[turn][0];
    long words = nbits2prec(bits);
    pari_sp stack = avma;
#define EACH(by_flint, by_gnu, by_pari) \
    if (library == FLINT) by_flint; else if (library == GNU) by_gnu; else by_pari; break
    switch (operation) {
    case DIV: EACH(arb_div(z, a, arb_x[turn][1], bits), mpfr_div(y, x, mpfr_x[turn][1], MPFR_RNDN), divrr(g, pari_x[turn][1]));
    case SQRT: EACH(arb_sqrt(z, a, bits), mpfr_sqrt(y, x, MPFR_RNDN), sqrtr(g));
    case EXP: EACH(arb_exp(z, a, bits), mpfr_exp(y, x, MPFR_RNDN), mpexp(g));
    case LOG: EACH(arb_log(z, a, bits), mpfr_log(y, x, MPFR_RNDN), mplog(g));
    case SIN: EACH(arb_sin(z, a, bits), mpfr_sin(y, x, MPFR_RNDN), mpsin(g));
    case ATAN: EACH(arb_atan(z, a, bits), mpfr_atan(y, x, MPFR_RNDN), gatan(g, words));
    case GAMMA: EACH(arb_gamma(z, a, bits), mpfr_gamma(y, x, MPFR_RNDN), ggamma(g, words));
    case ERF: EACH(arb_hypgeom_erf(z, a, bits), mpfr_erf(y, x, MPFR_RNDN), gerfc(g, words));
    case ZETA: EACH(arb_zeta(z, a, bits), mpfr_zeta(y, x, MPFR_RNDN), gzeta(g, words));
    }
    set_avma(stack);
}

/* Whether Arb's last result meets the ball of these limbs times 2^exponent, with a radius of 2^error. */
int peers_agree(mp_srcptr limbs, long n, int negative, long exponent, long error) {
    arb_t ours;
    mpz_t z;
    arb_init(ours);
    arf_set_mpz(arb_midref(ours), mpz_roinit_n(z, limbs, negative ? -n : n));
    arb_mul_2exp_si(ours, ours, exponent);
    arb_add_error_2exp_si(ours, error);
    int agree = arb_overlaps(ours, arb_result);
    arb_clear(ours);
    return agree;
}

/* Loads h, whose terms from x on are these fractions, and 1 + h. */
void peers_load_series(const long *above, const long *below, long count, long precision) {
    GEN coefficients = zerovec(count);
    fmpq_t c;
    fmpq_init(c), fmpq_poly_zero(exact_series[0]);
    terms = count, bits = precision;
    for (long k = count - 1; k > 0; k--) {
        fmpq_set_si(c, above[k], below[k]), fmpq_poly_set_coeff_fmpq(exact_series[0], k, c);
        gel(coefficients, k + 1) = sstoQ(above[k], below[k]);
    }
    fmpq_poly_add_si(exact_series[1], exact_series[0], 1);
    pari_series[0] = RgV_to_ser(coefficients, 0, count + 2), pari_series[1] = gaddsg(1, pari_series[0]);
    for (int k = 0; k < 2; k++) arb_poly_set_fmpq_poly(ball_series[k], exact_series[k], bits);
}

/* exp h, log(1 + h) or 1/(1 + h): in FLINT's balls, in its fractions for GNU, or in PARI's fractions. The last
   coefficient is left as Arb's result. */
void peers_run_series(int library, int operation) {
    arb_poly_struct *z = ball_series[2];
    fmpq_poly_struct *y = exact_series[2];
    pari_sp stack = avma;
    switch (operation) {
    case EXP: EACH(arb_poly_exp_series(z, ball_series[0], terms, bits), fmpq_poly_exp_series(y, exact_series[0], terms), gexp(pari_series[0], 0));
    case LOG: EACH(arb_poly_log_series(z, ball_series[1], terms, bits), fmpq_poly_log_series(y, exact_series[1], terms), glog(pari_series[1], 0));
    case DIV: EACH(arb_poly_inv_series(z, ball_series[1], terms, bits), fmpq_poly_inv_series(y, exact_series[1], terms), ginv(pari_series[1]));
    }
    set_avma(stack);
    if (library == FLINT) arb_poly_get_coeff_arb(arb_result, z, terms - 1);
    if (library == GNU) arb_fmpz_div_fmpz(arb_result, y->coeffs + y->length - 1, y->den, bits);
}

/* The accuracy of Arb's last result, in bits. */
long peers_accuracy(void) { return arb_rel_accuracy_bits(arb_result); }

/* Runs a line of GP, and returns its value roughly. */
double peers_gp(const char *line) {
    pari_sp stack = avma;
    double value = gtodouble(gp_read_str(line));
    set_avma(stack);
    return value;
}
