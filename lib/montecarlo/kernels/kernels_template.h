/* The one source of the kernels. kernels.c includes it once for each instruction set, with the ISA
 * macros set; it unsets them. A row is held in PARTS vectors, so its layout is always the same. */
#ifdef ISA

#define PARTS (NR_ROW_BYTES / ISA_BYTES)
#define EACH_PART _Pragma("GCC unroll 4") for (int part = 0; part < PARTS; part++)
#define KERNEL static ISA_TARGET
#define WORDS ISA(word_vector)
#define KEYS ISA(key_vector)
#define REALS ISA(real_vector)
#define GROUPS ISA(group_vector)
#define ROW ISA(held_row)

/* Under a sanitizer, or without optimization, the unrolled code takes minutes to compile. */
#if defined(__OPTIMIZE__) && !NR_SANITIZED
#define INLINE static inline __attribute__((always_inline)) ISA_TARGET
#define HELD_NEIGHBOURS (PARTS == 1 ? 13 : PARTS == 2 ? 8 : 3) /* about what the registers hold */
#else
#define INLINE static inline ISA_TARGET
#define HELD_NEIGHBOURS 3
#endif

typedef uint64_t WORDS __attribute__((vector_size(ISA_BYTES)));
typedef int16_t KEYS __attribute__((vector_size(ISA_BYTES)));
typedef uint16_t GROUPS __attribute__((vector_size(ISA_BYTES)));

typedef struct {
    WORDS parts[PARTS];
} ROW;

INLINE ROW ISA(load)(const nr_row *rows, nr_cell cell)
{
    ROW row;
    EACH_PART row.parts[part] = ((const WORDS *)((const char *)rows + cell))[part];
    return row;
}

INLINE void ISA(store)(nr_row *rows, nr_cell cell, ROW row)
{
    EACH_PART((WORDS *)((char *)rows + cell))[part] = row.parts[part];
}

INLINE ROW ISA(spread)(uint64_t word)
{
    ROW row;
    EACH_PART row.parts[part] = (WORDS){0} + word;
    return row;
}

INLINE bool ISA(any)(ROW row)
{
    WORDS all = {0};
    EACH_PART all |= row.parts[part];
    return ISA_ANY(all);
}

#include "montecarlo/kernels/circuit_template.h"
#include "montecarlo/kernels/draw_template.h"
#include "montecarlo/kernels/rank_template.h"
#include "montecarlo/kernels/reach_template.h"

static const nr_kernels ISA(kernels) = {ISA(draw_keys), ISA(draw_bits), ISA(count_bits),
                                        ISA(run_keys),  ISA(run_bits),  ISA(rank),
                                        ISA(flatten),   ISA(reach),     ISA(weigh)};

#undef PARTS
#undef EACH_PART
#undef KERNEL
#undef INLINE
#undef WORDS
#undef KEYS
#undef REALS
#undef GROUPS
#undef ROW
#undef HELD_NEIGHBOURS
#undef ISA
#undef ISA_TARGET
#undef ISA_BYTES
#undef ISA_MIN
#undef ISA_MAX
#undef ISA_ANY
#undef ISA_XOR3
#undef ISA_MAJORITY
#undef ISA_LESS
#undef ISA_SAME
#endif
