#include "sketch/hash.h"
#include "unit/check.h"

/* From ExDataSketch 0.10.0. */
TEST(numbers_hash_as_in_the_elixir_library)
{
    ExsHash plain = {0};
    ExsHash seeded = {.seed = 42};

    CHECK(exs_hash_integer(&plain, 0) == 937948363458054210, "0");
    CHECK(exs_hash_integer(&seeded, 256) == 6796385473081152215, "256");
    CHECK(exs_hash_integer(&plain, -2147483649) == 8453742336788252059, "-2^31 - 1");
    CHECK((int64_t)exs_hash_integer(&plain, INT64_MIN) == -8492476372827544274, "-2^63");
    CHECK(exs_hash_float(&plain, 1.5) == 8876354465547555099, "1.5");
    CHECK(exs_hash_float(&plain, -0.0) == exs_hash_integer(&plain, 0), "-0.0");
    CHECK(exs_hash_float(&plain, -NAN) == exs_hash_float(&plain, NAN), "NaN");
}

/* The values that are commonly published for MurmurHash3 x64_128. */
TEST(murmur3_gives_its_known_values)
{
    ExsHash hash = {.function = EXS_MURMUR3};
    const char *fox = "The quick brown fox jumps over the lazy dog";

    CHECK(exs_hash_bytes(&hash, "hello", 5) == 0xCBD8A7B341BD9B02, "hello");
    CHECK(exs_hash_bytes(&hash, fox, strlen(fox)) == 0xE34BBC7BBC071B6C, "fox");
}

TEST(crc32c_gives_its_check_value)
{
    CHECK(exs_crc32c((const uint8_t *)"123456789", 9) == 0xE3069283, "123456789");
}
