/* Compiles the kernel templates for each instruction set. A set gives the width of its vectors and
 * the few operations that the compilers' vector extension lacks. */
#include "montecarlo/kernels/kernels.h"

#include "core/bits.h"
#include "core/cpu.h"
#include "core/random.h"

#if NR_X86_KERNELS
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define NR_SANITIZED 1
#elif defined(__has_feature)
#define NR_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define NR_SANITIZED 0
#endif

#define ISA(name) name##_portable
#define ISA_TARGET
#define ISA_BYTES 16
#if NR_X86_KERNELS
#define ISA_MIN(a, b) _mm_min_epi16((__m128i)(a), (__m128i)(b))
#define ISA_MAX(a, b) _mm_max_epi16((__m128i)(a), (__m128i)(b))
#elif defined(__aarch64__)
#define ISA_MIN(a, b) vminq_s16((int16x8_t)(a), (int16x8_t)(b))
#define ISA_MAX(a, b) vmaxq_s16((int16x8_t)(a), (int16x8_t)(b))
#else
#define ISA_MIN(a, b) ((b) ^ (((a) ^ (b)) & ((a) < (b))))
#define ISA_MAX(a, b) ((a) ^ (((a) ^ (b)) & ((a) < (b))))
#endif
#define ISA_ANY(a) (((a)[0] | (a)[1]) != 0)
#define ISA_XOR3(a, b, c) ((a) ^ (b) ^ (c))
#define ISA_MAJORITY(a, b, c) ((b) ^ (((a) ^ (b)) & ((b) ^ (c))))
#define ISA_LESS(a, b) ((a) < (b))
#define ISA_SAME(a, b) (-((a) == (b)))
#include "montecarlo/kernels/kernels_template.h"

#if NR_X86_KERNELS
#define ISA(name) name##_avx2
#define ISA_TARGET __attribute__((target("avx2,popcnt")))
#define ISA_BYTES 32
#define ISA_MIN(a, b) _mm256_min_epi16((__m256i)(a), (__m256i)(b))
#define ISA_MAX(a, b) _mm256_max_epi16((__m256i)(a), (__m256i)(b))
#define ISA_ANY(a) (!_mm256_testz_si256((__m256i)(a), (__m256i)(a)))
#define ISA_XOR3(a, b, c) ((a) ^ (b) ^ (c))
#define ISA_MAJORITY(a, b, c) ((b) ^ (((a) ^ (b)) & ((b) ^ (c))))
#define ISA_LESS(a, b) ((a) < (b))
#define ISA_SAME(a, b) (-((a) == (b)))
#include "montecarlo/kernels/kernels_template.h"

#define ISA(name) name##_avx512
#define ISA_TARGET __attribute__((target("avx512f,avx512bw,popcnt")))
#define ISA_BYTES 64
#define ISA_MIN(a, b) _mm512_min_epi16((__m512i)(a), (__m512i)(b))
#define ISA_MAX(a, b) _mm512_max_epi16((__m512i)(a), (__m512i)(b))
#define ISA_ANY(a) (_mm512_test_epi64_mask((__m512i)(a), (__m512i)(a)) != 0)
#define ISA_XOR3(a, b, c)                                                                          \
    (WORDS) _mm512_ternarylogic_epi64((__m512i)(a), (__m512i)(b), (__m512i)(c), 0x96)
#define ISA_MAJORITY(a, b, c)                                                                      \
    (WORDS) _mm512_ternarylogic_epi64((__m512i)(a), (__m512i)(b), (__m512i)(c), 0xE8)
/* A comparison would go through a mask register, which is slower than a saturated difference. */
#define ISA_LESS(a, b) _mm512_srai_epi16(_mm512_subs_epi16((__m512i)(a), (__m512i)(b)), 15)
#define ISA_SAME(a, b)                                                                             \
    _mm512_subs_epu16(_mm512_set1_epi16(1), _mm512_subs_epi16((__m512i)(a), (__m512i)(b)))
#include "montecarlo/kernels/kernels_template.h"
#endif

const nr_kernels *nr_kernels_for(uint64_t isa)
{
#if NR_X86_KERNELS
    if (isa == NETREL_ISA_AVX512)
        return &kernels_avx512;
    if (isa == NETREL_ISA_AVX2)
        return &kernels_avx2;
#endif
    (void)isa;
    return &kernels_portable;
}

nr_row_random nr_row_random_stream(uint64_t seed, const char *purpose, uint64_t index)
{
    nr_row_random random;
    nr_random seeder = nr_random_stream(seed, purpose, index);
    /* Mixed, so that the streams do not inherit the seeder's linear structure. */
    for (int i = 0; i < 4; i++)
        for (int word = 0; word < NR_ROW_WORDS; word++)
            random.state[i].words[word] = nr_mix(nr_random_bits(&seeder));
    return random;
}
