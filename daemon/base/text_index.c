#include "base/text_index.h"

#include <assert.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_SLOT_COUNT 256

/* A hash table with open addressing, never more than half full. */
struct text_slot {
    uint32_t hash;
    uint32_t entry; /* the text's number + 1; 0 while the slot is free */
};

static uint32_t hash_text(const struct text_index *index, const char *text)
{
    static_assert(sizeof(index->hash_key) == crypto_shorthash_KEYBYTES, "the key must fit");
    uint64_t hash;

    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)text, strlen(text),
                     index->hash_key);
    return (uint32_t)hash;
}

/* The text's slot, or the free one where it belongs. */
static struct text_slot *find_slot(const struct text_index *index, uint32_t hash, const char *text)
{
    for (size_t at = hash;; at++) {
        struct text_slot *slot = &index->slots[at & (index->slot_count - 1)];
        if (slot->entry == 0 ||
            (slot->hash == hash && strcmp(index->texts[slot->entry - 1], text) == 0))
            return slot;
    }
}

static void grow_slots(struct text_index *index)
{
    const struct text_slot *old = index->slots;
    size_t old_count = index->slot_count;

    if (old_count == 0)
        arc4random_buf(index->hash_key, sizeof(index->hash_key));
    index->slot_count = old_count ? 2 * old_count : FIRST_SLOT_COUNT;
    index->slots = ARENA_NEW(index->arena, struct text_slot, index->slot_count);
    for (size_t i = 0; i < old_count; i++)
        if (old[i].entry)
            *find_slot(index, old[i].hash, index->texts[old[i].entry - 1]) = old[i];
}

size_t text_index_add(struct text_index *index, const char *text)
{
    if (2 * index->count >= index->slot_count)
        grow_slots(index);

    uint32_t hash = hash_text(index, text);
    struct text_slot *slot = find_slot(index, hash, text);
    if (slot->entry == 0) {
        *ARENA_PUSH(index->arena, index->texts, index->count) = arena_strdup(index->arena, text);
        *slot = (struct text_slot){hash, index->count};
    }
    return slot->entry - 1;
}

bool text_index_find(const struct text_index *index, const char *text, size_t *number)
{
    uint32_t entry = index->count ? find_slot(index, hash_text(index, text), text)->entry : 0;

    if (entry)
        *number = entry - 1;
    return entry != 0;
}
