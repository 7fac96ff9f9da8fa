/* Minimal sets of any monotone structure.
 *
 * A set that does not hold yet is grown as far as it can go without holding. What is left over is
 * a witness: every superset that holds has a member of it. The search branches on which member is
 * the first, so it meets no set twice. */
#include "cuts/minimal/listing.h"

/* The untried members of a witness lie in the stack from `next` to `end`. */
typedef struct witness_frame {
    size_t start, next, end;
} witness_frame;

typedef struct monotone_search {
    nr_listing *listing;
    uint8_t *decided; /* by slot: chosen, or ruled out */
    int32_t *chosen, *open;
    witness_frame *frames; /* one for each size up to that of `chosen` */
    int32_t *stack;
    size_t capacity;
} monotone_search;

static int32_t list_open_slots(monotone_search *search)
{
    int32_t count = 0;
    for (int32_t slot = 0; slot < search->listing->model->slots; slot++)
        if (!search->decided[slot])
            search->open[count++] = slot;
    return count;
}

/* Adds open slots in runs that double while they fit, so a short witness costs few tests. */
static netrel_status find_witness(monotone_search *search, witness_frame *frame)
{
    nr_listing *listing = search->listing;
    int32_t count = list_open_slots(search);
    NR_TRY(nr_listing_reserve(listing, &search->stack, &search->capacity,
                              frame->start + (size_t)count));
    for (int32_t done = 0, run = count; done < count; run = NR_MIN(run, count - done)) {
        nr_listing_mark(listing, search->open + done, run, true);
        if (nr_listing_holds(listing)) {
            nr_listing_mark(listing, search->open + done, run, false);
            if (run == 1)
                search->stack[frame->end++] = search->open[done++];
            run = (run + 1) / 2;
        } else {
            done += run;
            run *= 2;
        }
        NR_TRY(nr_listing_poll(listing));
    }
    nr_listing_mark(listing, search->open, count, false);
    return NETREL_OK;
}

static netrel_status try_last_member(monotone_search *search, int32_t size, int32_t slot,
                                     bool *holds)
{
    nr_listing *listing = search->listing;
    bool minimal = false;
    search->chosen[size] = slot;
    nr_listing_mark(listing, &slot, 1, true);
    *holds = nr_listing_holds(listing);
    if (*holds && size + 1 >= listing->least)
        NR_TRY(nr_listing_needs_all(listing, search->chosen, size, &minimal));
    nr_listing_mark(listing, &slot, 1, false);
    if (minimal)
        NR_TRY(nr_listing_report(listing, search->chosen, size + 1));
    return nr_listing_poll(listing);
}

/* Members that complete the set go first: no larger minimal set can then have them. */
static netrel_status open_witness_frame(monotone_search *search, int32_t size)
{
    witness_frame *frame = &search->frames[size];
    frame->start = frame->next = frame->end = size > 0 ? frame[-1].end : 0;
    NR_TRY(find_witness(search, frame));
    for (size_t i = frame->start; i < frame->end; i++) {
        int32_t slot = search->stack[i];
        bool holds = false;
        NR_TRY(try_last_member(search, size, slot, &holds));
        if (!holds)
            continue;
        search->decided[slot] = 1;
        search->stack[i] = search->stack[frame->next];
        search->stack[frame->next++] = slot;
    }
    if (size + 1 == search->listing->most && frame->next < frame->end) {
        search->listing->truncated = true;
        frame->next = frame->end;
    }
    return NETREL_OK;
}

static netrel_status run_monotone_pass(void *argument)
{
    monotone_search *search = argument;
    NR_TRY(open_witness_frame(search, 0));
    for (int32_t size = 0; size >= 0;) {
        witness_frame *frame = &search->frames[size];
        if (frame->next < frame->end) {
            int32_t slot = search->chosen[size++] = search->stack[frame->next++];
            search->decided[slot] = 1;
            nr_listing_mark(search->listing, &slot, 1, true);
            NR_TRY(open_witness_frame(search, size));
            continue;
        }
        for (size_t i = frame->start; i < frame->end; i++)
            search->decided[search->stack[i]] = 0;
        if (--size >= 0)
            nr_listing_mark(search->listing, search->chosen + size, 1, false);
    }
    return NETREL_OK;
}

netrel_status nr_list_monotone(nr_listing *listing)
{
    int32_t slots = listing->model->slots;
    monotone_search search = {.listing = listing};
    search.decided = NR_NEW(listing->pool, uint8_t, slots);
    search.chosen = NR_NEW(listing->pool, int32_t, slots);
    search.open = NR_NEW(listing->pool, int32_t, slots);
    search.frames = NR_NEW(listing->pool, witness_frame, listing->most);
    NR_TRY(nr_pool_check(listing->budget->context, listing->pool));
    return listing->cuts ? nr_listing_deepen(listing, run_monotone_pass, &search)
                         : run_monotone_pass(&search);
}
