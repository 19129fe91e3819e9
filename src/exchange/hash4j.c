#include "exchange/hash4j.h"

#include "exchange/identify.h"

/* Registers can start like any format, so it takes a checksum to prove that these are not some. */
static bool ends_in_checksum(const uint8_t *bytes, size_t size)
{
    return exs_load(bytes + size - EXS_CRC_SIZE, EXS_CRC_SIZE) ==
           exs_crc32c(bytes, size - EXS_CRC_SIZE);
}

ExsSketch exs_read_registers(const uint8_t *bytes, size_t size, ExsHash hash)
{
    int32_t p = exs_bit_width(size) - 1;
    bool fits = p >= EXS_ULL_MIN_P && p <= EXS_ULL_MAX_P && size == exs_ull_register_count(p);
    ExsIdentity identity = exs_identify(bytes, size);

    if (identity.format != EXS_FORMAT_UNKNOWN && (!fits || ends_in_checksum(bytes, size)))
        exs_refuse(&identity, &exs_ull_family, "bare registers");
    if (!fits)
        exs_fail(
            EXS_BAD_BYTES, NULL,
            "invalid ull registers: there must be 2^p of them for a p between %d and %d, not %zu",
            EXS_ULL_MIN_P, EXS_ULL_MAX_P, size);

    ExsSketch sketch = {.family = &exs_ull_family,
                        .ull = exs_ull_of_registers((ExsUllParams){.hash = hash, .p = p}, bytes)};

    exs_ull_check_registers(&sketch.ull);
    return sketch;
}
