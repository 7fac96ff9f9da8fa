/* Part of kernels_template.h: random rows. */
#ifdef ISA

typedef struct {
    ROW a, b, c, d;
} ISA(generator);

INLINE ISA(generator) ISA(open_generator)(const nr_row_random *random)
{
    const nr_row *state = random->state;
    return (ISA(generator)){ISA(load)(state, 0), ISA(load)(state + 1, 0), ISA(load)(state + 2, 0),
                            ISA(load)(state + 3, 0)};
}

INLINE void ISA(close_generator)(nr_row_random *random, const ISA(generator) * generator)
{
    ISA(store)(random->state, 0, generator->a);
    ISA(store)(random->state + 1, 0, generator->b);
    ISA(store)(random->state + 2, 0, generator->c);
    ISA(store)(random->state + 3, 0, generator->d);
}

/* nr_random_bits in every word. Each new word of state is a function of three old ones, which
 * AVX-512 computes in one instruction. Unless every bit is a leading digit, it takes the
 * cheaper output of xoshiro256+, whose one weakness is that the lowest bits of a word are linear.
 */
INLINE ROW ISA(next_row)(bool first_digits, ISA(generator) * generator)
{
    ROW row;
    EACH_PART
    {
        WORDS a = generator->a.parts[part], b = generator->b.parts[part];
        WORDS c = generator->c.parts[part], d = generator->d.parts[part];
        WORDS sum = a + d, mixed = d ^ b;
        row.parts[part] = first_digits ? (sum << 23 | sum >> 41) + a : sum;
        generator->a.parts[part] = a ^ mixed;
        generator->b.parts[part] = ISA_XOR3(a, c, b);
        generator->c.parts[part] = ISA_XOR3(a, c, b << 17);
        generator->d.parts[part] = mixed << 45 | mixed >> 19;
    }
    return row;
}

KERNEL void ISA(draw_keys)(nr_row_random *random, nr_row *rows, int32_t count)
{
    ISA(generator) generator = ISA(open_generator)(random);
#pragma GCC unroll 2
    for (int32_t i = 0; i < count; i++)
        ISA(store)(rows + i, 0, ISA(next_row)(false, &generator));
    ISA(close_generator)(random, &generator);
}

/* Compares random numbers with `digits`, a row for each binary digit, from the last to the first.
 * Gives the lanes that are below, and in `equal` those that match. */
INLINE ROW ISA(compare_digits)(ISA(generator) * generator, uint32_t digits, ROW *equal)
{
    static const uint64_t masks[] = {0, UINT64_MAX};
    ROW below = ISA(spread)(0);
    *equal = ISA(spread)(UINT64_MAX);
#pragma GCC unroll 8
    for (int place = 0; place < NR_LEADING_DIGITS; place++) {
        ROW digit = ISA(spread)(masks[digits >> place & 1]);
        ROW drawn = ISA(next_row)(place >= NR_LEADING_DIGITS / 2, generator);
        EACH_PART
        {
            WORDS wanted = digit.parts[part], zero = drawn.parts[part]; /* where the digit is 0 */
            below.parts[part] = ISA_MAJORITY(below.parts[part], wanted, zero);
            equal->parts[part] &= wanted ^ zero;
        }
    }
    return below;
}

/* Few lanes are still unseen, so one random row gives 16 more digits to the first of them in every
 * group of 16. Which lane that is depends on the random digits alone, not on the probability. */
INLINE void ISA(compare_next)(ISA(generator) * generator, uint16_t digits, ROW *below, ROW *unseen,
                              ROW *matched)
{
    ROW drawn = ISA(next_row)(false, generator);
    KEYS limit = (KEYS){0} + (int16_t)(digits + INT16_MIN);
    EACH_PART
    {
        KEYS key = (KEYS)drawn.parts[part];
        WORDS first = unseen->parts[part] & (WORDS)(-(GROUPS)unseen->parts[part]);
        below->parts[part] |= first & (WORDS)ISA_LESS(key, limit);
        matched->parts[part] |= first & (WORDS)(-(KEYS)ISA_SAME(key, limit));
        unseen->parts[part] ^= first;
    }
}

KERNEL int32_t ISA(draw_bits)(nr_row_random *random, const nr_digits *digits, nr_row *rows,
                              int32_t count, nr_undecided *undecided)
{
    ISA(generator) generator = ISA(open_generator)(random);
    int32_t listed = 0;
    for (int32_t i = 0; i < count; i++) {
        ROW unseen, matched = ISA(spread)(0);
        ROW below = ISA(compare_digits)(&generator, digits[i].leading, &unseen);
        ISA(compare_next)(&generator, digits[i].next, &below, &unseen, &matched);
        ISA(compare_next)(&generator, digits[i].next, &below, &unseen, &matched);
        ISA(store)(rows + i, 0, below);
        /* Written always and kept seldom: a branch here would be mispredicted. */
        ISA(store)(&undecided[listed].unseen, 0, unseen);
        ISA(store)(&undecided[listed].matched, 0, matched);
        undecided[listed].row = i;
        listed += ISA(any)(ISA(higher)(true, unseen, matched));
    }
    ISA(close_generator)(random, &generator);
    return listed;
}

#endif
