// The C++ header: every function against known answers, ownership, and exceptions.
#include <fffactor.hpp>
#include <sstream>
#include <thread>

#include "check.h"

using namespace fffactor;

// The expression throws an Error with this status, whose message contains `cause`.
#define CHECK_THROWS(expression, status, cause) CHECK(throws([&] { (void)(expression); }, status, cause))

template <class Action> static bool throws(Action action, ff_status status, const char *cause) {
    try {
        action();
    } catch (const Error &error) {
        return error.status() == status && strstr(error.what(), cause) != nullptr;
    }
    return false;
}

static const Context gf2(2), gf7(7);

static Polynomial over2(const std::string &text) { return Polynomial::parse(gf2, text); }
static Polynomial over7(const std::string &text) { return Polynomial::parse(gf7, text); }

static void fields_like_a_model() {
    Context model(2, 5);
    model.set_threads(2);
    const Context gf9 = Context::parse_like(model, "GF(9)");
    CHECK(gf9.degree() == 2 && gf9.threads() == 2 && gf9.seed()[0] == 5);
    CHECK(Context::from_words_like(model, {7}).same_field(gf7));
    model.set_progress([](const Progress &) { return false; });
    CHECK_THROWS(Context::parse_like(model, "GF(101^999)"), FF_ERR_CANCELLED, "");
}

static void decoding() {
    const Context gf16 = Context::parse("GF(2^4, x^4 + x + 1)");
    const Words sums = {6, 7, 4, 6}, locator = {8, 6, 1};
    RootFinder finder(gf16, 2);
    Words out;
    std::vector<size_t> counts;
    CHECK(berlekamp_massey(gf16, sums).coeffs() == locator);
    CHECK(finder.decode({6, 4}, Syndromes::odd, out) && out == Words({2, 4}));
    CHECK(!finder.decode({0, 1}, Syndromes::odd, out) && out.empty());
    CHECK((finder.roots(locator, out), out == Words({2, 4})));
    finder.roots_batch({8, 6, 1, 5, 1, 0}, 3, out, counts);
    CHECK(counts == std::vector<size_t>({2, 1}) && out[1] == 4 && out[3] == 5);
    CHECK(finder.secret_berlekamp_massey(sums, out) == 2 && out == locator);
    CHECK((finder.secret_root_mask(locator, out), out == Words{0x14}));
    CHECK((finder.secret_evaluate_all(locator, out), out.size() == 16 && out[1] == 15));
    CHECK(finder.secret_minimal_polynomial({8, 1, 1}, {0, 2}, out) && out == Words({6, 2, 1}));
    CHECK_THROWS(finder.roots(sums, out), FF_ERR_LIMIT, "degree 3");
}

static void elements() {
    const Context aes = Context::parse("GF(2^8, 0x11B)");
    const Element a(aes, {0x57}), b(aes, {0x83}), one(aes, {1}), g = primitive_element(aes);
    CHECK((a * b).words() == Words{0xC1} && (a + b).words() == Words{0xD4} && a - b == -(b - a) && a / b == a * invert(b));
    Element c = a;
    CHECK(((((c += b) *= b) /= b) -= b) == a && g.words() == Words{3} && order(aes, g) == Words{255});
    CHECK(logarithm(aes, pow(g, {200}), g) == Words{200} && !logarithm(aes, g, one) && !root_of_unity(aes, 7));
    CHECK(pow(*root_of_unity(aes, 17), {17}) == one && pow(*nth_root(aes, pow(a, {5}), 5), {5}) == pow(a, {5}));
    CHECK(add(gf7, {3, 6}, {5, 1}) == Words({1, 0}) && sub(gf7, {3}, {5}) == Words{5} && div(gf7, {1}, {3}) == Words{5});
    CHECK(frobenius(aes, {0x57}) == mul(aes, {0x57}, {0x57}) && trace(aes, {0x20}) == Words{1} && norm(aes, {9}) == Words{1});
    CHECK(to_bytes(aes, {1}, ByteOrder::gcm)[0] == 0x80 && from_bytes(aes, {0x80}, ByteOrder::gcm) == Words{1});
    CHECK(random_elements(aes, 9, 1)[0] == random_elements(aes, 1, 1)[0]);
    CHECK_THROWS(div(gf7, {1, 1}, {1, 0}), FF_ERR_ZERO_POLYNOMIAL, "element 1");
    CHECK_THROWS(a + Element(gf7, {1}), FF_ERR_FIELD_MISMATCH, "GF(7)");
}

static void towers() {
    Context gf16 = gf2.extension(conway_polynomial(gf2, 4));
    gf16.set_search_effort(7);
    const Context tower = gf16.extension(Polynomial::parse(gf16, "x^2 + x + a^3"));
    const Element b = Element::parse(tower, "b"), a = Element::parse(gf16, "a");
    CHECK(tower.base().same_field(gf16) && tower.search_effort() == 7 && b.words() == Words({0, 1}));
    CHECK(minimal_polynomial_over(gf16, b) == tower.modulus() && restrict_to(gf16, embed(tower, a)) == a);
    CHECK(find_roots(tower, lift(tower, tower.modulus()))[0].value == b);
}

static void algebra() {
    const Polynomial f = over7("2x^2 + 3x + 1"), g = over7("x + 2"), m = over7("x^2 + 1");
    CHECK(reverse(gf7, f, 4) == over7("x^3 + 3x^2 + 2x") && truncate(gf7, f, 2) == over7("3x + 1"));
    CHECK(shift(gf7, f, -1) == over7("2x + 3") && monic(gf7, f) == scale(gf7, f, Element(gf7, {4})));
    CHECK(compose(gf7, f, g) == over7("2x^2 + 4x + 1") && compose(gf7, f, g, m) == over7("4x + 6"));
    CHECK(inverse_mod(gf7, g, m) * g % m == over7("1") && partial_gcd(gf7, m, g, 1).gcd == over7("1"));
    CHECK(resultant(gf7, g, f).words() == Words{3} && discriminant(gf7, f).words() == Words{1});
    CHECK(evaluate_many(gf7, f, {0, 1, 2}) == Words({1, 6, 1}) && interpolate(gf7, {0, 1, 2}, {1, 6, 1}) == f);
}

static void integers_and_values() {
    const Context aes = Context::parse("GF(2^8, 0x11B)"), gf9 = Context::parse("GF(9)");
    CHECK(Polynomial::from_ints(aes, {3, 1}).to_string() == "x + 1");
    CHECK(Polynomial::from_values(aes, {3, 1}).to_string() == "x + (a + 1)");
    CHECK(Polynomial::from_values(gf9, {7, 0, 3, 0}).to_string() == "a*x^2 + (2*a + 1)");
    CHECK(Polynomial::from_values(Context::parse("2^163"), {6}).to_string() == "a^2 + a");
    CHECK(Polynomial::from_values(Context::parse("(2^127 - 1)^2"), {6, 1}).to_string() == "x + 6");
    CHECK_THROWS(Polynomial::from_values(gf9, {0, 9}), FF_ERR_BAD_ARGUMENT, "coefficient 1");
    CHECK_THROWS(Polynomial::from_values(aes, {0, 256}), FF_ERR_BAD_ARGUMENT, "coefficient 1");
}

static void fields() {
    const Context aes = gf2.extension(over2("0x11B"));
    CHECK(aes.same_field(Context::parse("GF(2^8, 0x11B)")) && !aes.same_field(gf2.default_extension(8)));
    CHECK(aes.degree() == 8 && aes.prime_subfield().same_field(gf2) && aes.modulus() == over2("0x11B"));
    CHECK(minimal_polynomial(aes, Element::parse(aes, "a^2")) == aes.modulus());
    const Context big = Context::from_words({13, 1});
    CHECK(big.element_words() == 2 && big.characteristic() == Words({13, 1}));
    CHECK(Element::parse(big, "-1").words() == Words({12, 1}));
    CHECK_THROWS(Context(6), FF_ERR_NOT_PRIME, "prime");
    CHECK_THROWS(gf7.modulus(), FF_ERR_BAD_ARGUMENT, "");
    CHECK_THROWS(Element(big, {1}), FF_ERR_BAD_ARGUMENT, "2 words, not 1");
    CHECK_THROWS(over7("x")(Element(gf2, {1})), FF_ERR_FIELD_MISMATCH, "in GF(2), not in GF(7)");
}

static void settings() {
    Context copy = gf7;
    copy.set_seed({1, 2, 3, 4});
    copy.limit_backend(Backend::portable);
    copy.set_threads(2);
    copy.set_memory_limit(1 << 24);
    copy.set_time_limit(std::chrono::minutes(1));
    copy.set_algorithm(Algorithm::berlekamp);
    copy.set_distinct_degree_method(DistinctDegreeMethod::powering);
    copy.set_irreducibility_test(IrreducibilityTest::ben_or);
    CHECK_THROWS(copy.set_threads(0), FF_ERR_BAD_ARGUMENT, "thread");
    CHECK_THROWS(copy.set_time_limit(std::chrono::seconds(-1)), FF_ERR_BAD_ARGUMENT, "negative");
    CHECK(copy.seed()[3] == 4 && copy.backend() == Backend::portable && copy.threads() == 2);
    CHECK(copy.memory_limit() == 1 << 24 && copy.time_limit().count() == 60000);
    CHECK(copy.algorithm() == Algorithm::berlekamp && copy.irreducibility_test() == IrreducibilityTest::ben_or);
    CHECK(copy.distinct_degree_method() == DistinctDegreeMethod::powering);
    CHECK(gf7.threads() == 1 && gf7.algorithm() == Algorithm::automatic);
    CHECK(strcmp(version(), ff_version()) == 0);
}

static void conversions() {
    const Polynomial f = over7("x^2 + 6");
    CHECK(f == Polynomial::from_ints(gf7, {-1, 0, 1}) && f == Polynomial::from_coeffs(gf7, {6, 0, 1}));
    CHECK(f == Polynomial::from_terms(gf7, {2, 0}, {1, 6}));
    CHECK(f == Polynomial::parse_list(gf7, "1 0 -1", CoefficientOrder::descending));
    CHECK(f == Polynomial::from_roots(gf7, {Element(gf7, {1}), Element(gf7, {6})}));
    CHECK(f.coeffs() == Words({6, 0, 1}) && f.coeff(0) == Element(gf7, {6}) && f.coeff(9) != f.coeff(0));
    CHECK(Polynomial(gf7).degree() == -1 && Polynomial(gf7).coeffs().empty() && Polynomial(gf2).bits().empty());
    const Polynomial crc = Polynomial::from_crc(gf2, {0x1B}, 64, CrcNotation::normal);
    CHECK(crc == Polynomial::from_terms(gf2, {64, 4, 3, 1, 0}) && crc == Polynomial::from_bits(gf2, {0x1B, 1}));
    CHECK(crc.bits() == crc.crc(CrcNotation::full) && crc.crc(CrcNotation::reversed) == Words{0xD800000000000000});
    CHECK_THROWS(over7("x + y"), FF_ERR_PARSE, "column 5");
    CHECK_THROWS(over7(std::string("x\0+1", 4)), FF_ERR_PARSE, "NUL");
}

static void streams() {
    std::ostringstream out;
    out << gf7 << "; " << over7("-x") << "; " << Element(gf7, {3}) << "; " << factor(gf7, over7("3x^2 - 3"));
    CHECK(out.str() == "GF(7); 6*x; 3; 3 * (x + 1) * (x + 6)");
    const Polynomial lengthy = over7("(x + 1)^48");
    std::istringstream in(lengthy.to_string() + "\n\n x + 2\r\nx +\n");
    Polynomial f(gf7), g(gf7);
    CHECK(in >> f >> g && f == lengthy && g == over7("x + 2"));
    CHECK(!(in >> g) && g == over7("x + 2"));
}

static void arithmetic() {
    const Polynomial a = over7("x^3 + 2"), b = over7("x + 3");
    CHECK(a + b == over7("x^3 + x + 5") && a - b == over7("x^3 - x - 1") && -b == over7("6x + 4"));
    CHECK(a / b == over7("x^2 - 3x + 2") && a % b == over7("3") && a * b == over7("(x^3 + 2)(x + 3)"));
    Polynomial f = a;
    CHECK((f *= b) == a * b && (f += b) == a * b + b && (f /= b) == a + over7("1") && (f -= a) == over7("1"));
    CHECK((f %= f).degree() == -1 && a.degree() == 3);
    CHECK(b < a && a > b && a <= a && a >= a && !(a < a) && !(a <= b) && over7("x") != over2("x"));
    const auto [quotient, remainder] = div_rem(gf7, a, b);
    CHECK(quotient == a / b && remainder == a % b);
    const auto [divisor, s, t] = extended_gcd(gf7, a * b, b * b);
    CHECK(divisor == b && s * a * b + t * b * b == b && gcd(gf7, a * b, b * b) == b);
    CHECK(pow_mod(gf7, b, {343}, a) == b && derivative(gf7, a) == over7("3x^2"));
    CHECK(a(Element(gf7, {2})) == Element(gf7, {3}));
    CHECK_THROWS(a / Polynomial(gf7), FF_ERR_ZERO_POLYNOMIAL, "zero");
    CHECK_THROWS(a + over2("x"), FF_ERR_FIELD_MISMATCH, "GF(2)");
    CHECK_THROWS(a < over2("x"), FF_ERR_FIELD_MISMATCH, "GF(2)");
}

static void factoring() {
    const Polynomial f = over7("3 (x + 1)^2 (x + 2) (x^2 + 1)");
    const Factorization factors = factor(gf7, f);
    std::ostringstream seen;
    for (const auto &[g, multiplicity] : factors) seen << g << ":" << multiplicity << " ";
    for (const auto &[root, multiplicity] : find_roots(gf7, f)) seen << root << ":" << multiplicity << " ";
    for (const auto &[degree, multiplicity] : degree_pattern(gf7, f)) seen << degree << ":" << multiplicity << " ";
    CHECK(seen.str() == "x + 1:2 x + 2:1 x^2 + 1:1 5:1 6:2 1:1 1:2 2:1 ");
    CHECK(factors.unit() == Element(gf7, {3}) && expand(gf7, factors) == f && factor(gf7, over7("2")).empty());
    CHECK(!is_irreducible(gf7, f) && is_irreducible(gf7, factors[2].polynomial) && !is_square_free(gf7, f));
    CHECK(factor_square_free(gf7, f).size() == 2 && factor_up_to(gf7, f, 1).size() == 2);
    const auto parts = factor_distinct_degree(gf2, over2("x^7 + 1"));
    CHECK(parts.size() == 2 && parts[1].degree == 3);
    CHECK(factor_equal_degree(gf2, parts[1].product, 3)[1].polynomial == over2("0b1101"));
    CHECK(find_one_root(gf7, over7("x + 1")) == Element(gf7, {6}) && !find_one_root(gf7, over7("x^2 + 1")));
    CHECK(sqrt(gf7, Element(gf7, {2})) == Element(gf7, {3}) && !sqrt(gf7, Element(gf7, {3})));
    CHECK_THROWS(degree_pattern(gf7, Polynomial(gf7)), FF_ERR_ZERO_POLYNOMIAL, "zero");

    const Polynomial survivor = factor(Context(7), f)[2].polynomial;
    CHECK(survivor * survivor == over7("(x^2 + 1)^2"));
}

static void batches() {
    const std::vector<Polynomial> polys{over7("x^2 - 1"), over2("x"), over7("x^2 + 1")};
    const auto factors = factor_batch(gf7, polys);
    CHECK(factors[0].value->size() == 2 && factors[1].status == FF_ERR_FIELD_MISMATCH && !factors[1].value);
    const auto answers = is_irreducible_batch(gf7, polys);
    CHECK(answers[0].value == false && !answers[1].value && answers[2].value == true);
    const auto roots = find_roots_batch(gf7, polys);
    CHECK(roots[0].value->size() == 2 && roots[2].status == FF_OK && roots[2].value->empty());
    CHECK(factor_batch(gf7, {}).empty());
}

static void constructions() {
    CHECK(count_irreducibles(gf2, 8) == Words{30} && count_irreducibles(gf2, 1 << 17).size() == 2048);
    CHECK(lowest_weight_irreducible(gf2, 8) == over2("0x11B") && lowest_weight_primitive(gf2, 8) == over2("0x11D"));
    CHECK(order(gf2, over2("0x11B")) == Words{51} && is_primitive(gf2, over2("0x11D"), {{3}, {5, 0}, {17}}));
    CHECK_THROWS(is_primitive(gf2, over2("0x11D"), {{3, 0}, {7}}), FF_ERR_BAD_ARGUMENT, "divide");
    CHECK(is_irreducible(gf7, random_irreducible(gf7, 9, 1)) && is_primitive(gf7, random_primitive(gf7, 4, 1)));
    CHECK(random_irreducible(gf7, 9, 1) != random_irreducible(gf7, 9, 2));
    CHECK(list_irreducibles(gf2, 4, 9) == std::vector({over2("0x13"), over2("0x19"), over2("0x1F")}));
    CHECK(list_irreducibles(gf2, 4, 9, over2("0x13"), over2("0x19")) == std::vector{over2("0x19")});
    CHECK(list_primitives(gf2, 4, 9, over2("0x13")) == std::vector{over2("0x19")});
    CHECK(cyclotomic(gf7, 12) == over7("x^4 - x^2 + 1"));
}

static void progress() {
    const Polynomial f = over7("x^40 + x + 3");
    Context context = gf7;
    bool heard = false;
    context.set_progress([&](const Progress &report) {
        heard |= report.stage == Stage::linear_algebra;
        return true;
    });
    CHECK(expand(context, factor(context, f)) == f && heard);
    context.set_progress([](const Progress &) { return false; });
    CHECK_THROWS(factor(context, f), FF_ERR_CANCELLED, "");
    CHECK(factor_batch(context, {f})[0].status == FF_ERR_CANCELLED);

    // An extension inherits the callback, and its C handle keeps no pointer into the call that made it.
    bool go_on = true;
    context.set_progress([&](const Progress &) { return go_on; });
    const Context gf49 = context.default_extension(2);
    const Polynomial g = Polynomial::parse(gf49, "x^10 + x + a");
    go_on = false;
    CHECK_THROWS(factor(gf49, g), FF_ERR_CANCELLED, "");
    bool irreducible = false;
    CHECK_OK(ff_is_irreducible(gf49.get(), g.get(), &irreducible));

    // Each thread gets its own exception back.
    context.set_progress([](const Progress &) -> bool { throw std::this_thread::get_id(); });
    const auto catch_own = [&] {
        int caught = 0;
        for (int round = 0; round < 10; round++) {
            try {
                round % 2 ? (void)factor(context, f) : (void)factor_batch(context, {f, f});
            } catch (std::thread::id thrower) {
                caught += thrower == std::this_thread::get_id();
            }
        }
        CHECK(caught == 10);
    };
    std::thread other(catch_own);
    catch_own();
    other.join();

    // A callback may remove itself.
    context.set_progress([&, marker = std::make_shared<bool>(true)](const Progress &) {
        context.set_progress(nullptr);
        context.set_threads(2);
        return *marker;
    });
    CHECK(expand(gf7, factor(context, f)) == f && context.threads() == 2);
}

int main() {
    for (auto test : {fields, fields_like_a_model, integers_and_values, settings, conversions, streams, arithmetic,
                      factoring, decoding, elements, towers, algebra, batches, constructions, progress}) {
        test();
    }
}
