/* Seeded inputs and sketches. Only exact arithmetic is used, so every CPU gets the same ones. */
#ifndef TEST_SUPPORT_SAMPLES_H
#define TEST_SUPPORT_SAMPLES_H

#include "sketch/family.h"

void seed_random(uint64_t seed);
uint64_t random_bits(void);
size_t random_below(size_t limit);
double random_unit(void); /* in (0, 1) */

/* The hash that the samples use for their n-th item. */
uint64_t hash_of_item(uint64_t item);

/* What the tests of all families, and the fuzzers, need of each. */
typedef struct Subject {
    const ExsFamily *family;
    size_t sample_count;
    ExsSketch (*sample)(size_t index);

    /* Asks every kind of question, and REQUIREs what holds of any sketch that was accepted. */
    void (*query)(const ExsSketch *sketch);

    /* Optional: false if a merge with itself and a few updates would rightly be refused. */
    bool (*can_grow)(const ExsSketch *sketch);
    void (*update)(void *builder);

    /* Optional: another library's bytes. The writer's result is empty if there are none. */
    ExsWriter (*write_image)(const ExsSketch *sketch);
    ExsSketch (*read_image)(const ExsFamily *family, const uint8_t *bytes, size_t size);
} Subject;

void register_subject(const Subject *subject);
const Subject *subject_of(const ExsFamily *family);

#define SUBJECT(name, ...)                                                                         \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const Subject subject = {.family = &exs_##name##_family, __VA_ARGS__};              \
                                                                                                   \
        register_subject(&subject);                                                                \
    }

_Noreturn void broken(const char *file, int line, const char *condition);

#define REQUIRE(condition) ((condition) ? (void)0 : broken(__FILE__, __LINE__, #condition))

/* Sketches of every family, encoding and flag, in scratch memory. */
size_t sample_count(void);
ExsSketch sample_sketch(size_t index);

ExsWriter stored_bytes(const ExsSketch *sketch);
bool same_bytes(ExsWriter a, ExsWriter b);
bool same_sketch(const ExsSketch *a, const ExsSketch *b);

/* As `a || b` does it. */
ExsSketch merged(const ExsSketch *a, const ExsSketch *b);

/* Stores the sketch, frees all scratch memory, and reads the sketch back. */
ExsSketch store_and_reload(const ExsSketch *sketch);

#endif
