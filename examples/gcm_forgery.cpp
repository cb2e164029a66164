// Why a GCM nonce must never repeat: two tags under one nonce give away the hash key, and so the tag of any message.
// The key, the mask and the first block are those of test case 2 in the GCM specification.
#include <cstdio>
#include <fffactor.hpp>

using namespace fffactor;

static const Context field = Context::parse("GF(2^128, x^128 + x^7 + x^2 + x + 1)");

static Element block(const std::string &hex) {
    std::vector<uint8_t> bytes;
    for (size_t i = 0; i < hex.size(); i += 2) bytes.push_back(uint8_t(std::stoul(hex.substr(i, 2), nullptr, 16)));
    return {field, from_bytes(field, bytes, ByteOrder::gcm)};
}

static void print(const char *name, const Element &element) {
    std::printf("%s ", name);
    for (uint8_t byte : to_bytes(field, element.words(), ByteOrder::gcm)) std::printf("%02x", byte);
    std::printf("\n");
}

static Polynomial constant(const Element &element) { return Polynomial::from_coeffs(field, element.words()); }

// GHASH as a polynomial in the key. A last block has the length in bits.
static Polynomial ghash(std::vector<Element> blocks) {
    char length[33];
    std::snprintf(length, sizeof length, "%032zx", 128 * blocks.size());
    blocks.push_back(block(length));
    Polynomial sum(field);
    for (const Element &next : blocks) sum = shift(field, sum + constant(next), 1);
    return sum;
}

int main() {
    const Element key = block("66e94bd4ef8a2c3b884cfa59ca342b2e"), mask = block("58e2fccefa7e3061367f1d57a4e7455a");
    const auto tag = [&](const Polynomial &message) { return message(key) + mask; };
    const Element one = block("0388dace60b6a392f328c2b971b2fe78"), two = block("000102030405060708090a0b0c0d0e0f");
    const Polynomial first = ghash({one}), second = ghash({two, one, two}), forged = ghash({one, one});
    print("first tag", tag(first));

    // The attacker sees only those messages and tags. The mask cancels in their difference, so the key is a root.
    for (const Root &guess : find_roots(field, first - second - constant(tag(first) - tag(second)))) {
        const Element forgery = forged(guess.value) + tag(first) - first(guess.value);
        print(forgery == tag(forged) ? "accepted with the key" : "rejected with the key", guess.value);
    }
}
