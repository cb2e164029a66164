// Factors polynomials from Node, through koffi. With the library installed, `npm ci && node main.js` runs it.
import koffi from 'koffi';

const library = koffi.load('libfffactor.so.0');
for (const handle of ['ff_ctx', 'ff_poly', 'ff_factors']) koffi.opaque(handle);

const FF_OK = 0;
const FF_ERR_PARSE = 6;
const FF_ERR_BUFFER_TOO_SMALL = 7;

const free = library.func('void ff_free(void *handle)');
const lastError = library.func('const char *ff_last_error()');
const ctxParse = library.func('int32_t ff_ctx_parse(const char *field, uint64_t seed, _Out_ ff_ctx **out)');
const polyParse = library.func('int32_t ff_poly_parse(const ff_ctx *ctx, const char *text, _Out_ ff_poly **out)');
const polyFormat = library.func('int32_t ff_poly_format(const ff_poly *f, void *out, size_t size, _Out_ size_t *needed)');
const factor = library.func('int32_t ff_factor(const ff_ctx *ctx, const ff_poly *f, _Out_ ff_factors **out)');
const factorsLen = library.func('size_t ff_factors_len(const ff_factors *factors)');
const factorsPoly = library.func('const ff_poly *ff_factors_poly(const ff_factors *factors, size_t index)');
const factorsMultiplicity = library.func('size_t ff_factors_multiplicity(const ff_factors *factors, size_t index)');

/** A failed call: `status` is an FF_ERR_ constant, and `message` the cause. */
class FactorError extends Error {
  constructor(status, cause) {
    super(cause);
    this.status = status;
  }
}

// ff_last_error belongs to the OS thread, so this suits synchronous calls only: koffi's `.async` runs
// on a pool thread, whose message is out of reach. For long work, make these calls in a Worker.
function check(status) {
  if (status !== FF_OK) throw new FactorError(status, lastError());
}

/** Passes the handle that `make(...inputs, out)` makes to `use`, and frees it when that returns or throws. */
function withHandle(make, inputs, use) {
  const out = [null];
  check(make(...inputs, out));
  try {
    return use(out[0]);
  } finally {
    free(out[0]);
  }
}

// C would read only as far as a NUL inside the text.
function cText(text) {
  if (text.includes('\0')) throw new FactorError(FF_ERR_PARSE, 'the text contains a NUL');
  return text;
}

function format(f) {
  const needed = [0];
  const status = polyFormat(f, null, 0, needed);
  if (status !== FF_ERR_BUFFER_TOO_SMALL) check(status);
  const buffer = Buffer.alloc(needed[0]);
  check(polyFormat(f, buffer, buffer.length, null));
  return buffer.toString('ascii', 0, buffer.length - 1);
}

// Each factor is borrowed, so it is copied out before `factors` is freed.
function readFactors(factors) {
  return Array.from({ length: factorsLen(factors) }, (_, index) => ({
    polynomial: format(factorsPoly(factors, index)),
    multiplicity: factorsMultiplicity(factors, index),
  }));
}

function factorText(ctx, text) {
  return withHandle(polyParse, [ctx, cText(text)], (f) => withHandle(factor, [ctx, f], readFactors));
}

withHandle(ctxParse, ['GF(7)', 0], (ctx) => {
  for (const text of ['x^4 - 1', 'x^7 + 1', 'x^2 + y', '0']) {
    try {
      console.log(`${text}: ${JSON.stringify(factorText(ctx, text))}`);
    } catch (error) {
      if (!(error instanceof FactorError)) throw error;
      console.log(`${text}: status ${error.status}: ${error.message}`);
    }
  }
});
