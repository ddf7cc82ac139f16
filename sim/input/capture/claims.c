#include "sim/input/capture/claims.h"

/* Such as sigrok's D3, once the user has said that it is the write strobe. */
static bool is_mapped(const struct claims *claims, const struct claim *wanted) {
    for (const struct claim *claim = claims->roles; claim < claims->roles + ROLE_COUNT; claim++) {
        if (claim->mapped && claim->channel && claim->bit == wanted->bit &&
            claim->channel->signal == wanted->channel->signal)
            return true;
    }
    return false;
}

/* LCD_CS beats CS, RS beats A0, and an outer scope beats an inner one. */
static int64_t strength(const struct claim *claim) {
    return ((int64_t)(claim->owners != OF_ANYONE) * 2 + !claim->doubtful) * UINT32_MAX -
           claim->channel->depth;
}

static void contest(struct claims *claims, int32_t role, struct claim claim) {
    struct claim *holder = &claims->roles[role];
    if (holder->mapped || is_mapped(claims, &claim))
        return;
    if (!holder->channel || strength(&claim) > strength(holder))
        *holder = claim;
    else if (strength(&claim) == strength(holder) &&
             claim.channel->signal != holder->channel->signal)
        holder->rival = claim.channel;
}

static void claim_channel(struct claims *claims, const struct channel *channel) {
    struct meaning meaning;
    if (channel->width == 0 || !name_meaning(channel->name, &meaning))
        return;
    struct claim claim = {channel, .owners = meaning.owners, .doubtful = meaning.doubtful};
    if (meaning.role == PIN_D0 && claims->lines_mapped)
        return;
    if (meaning.lines == 1 || meaning.number != UNNUMBERED) {
        if (channel->width == 1 && channel->left == 0)
            contest(claims, meaning.role + MAX(meaning.number, 0), claim);
        return;
    }
    if (channel->width == 1 && !channel->indexed)
        return;
    /* The bit on the right is the least significant, whichever way the indices run. */
    int32_t line = MIN(channel->left, channel->right);
    for (; line >= 0 && line < meaning.lines && claim.bit < channel->width; line++, claim.bit++)
        contest(claims, meaning.role + line, claim);
}

void claims_from_names(struct claims *claims) {
    for (size_t i = 0; i < claims->channels->count; i++)
        claim_channel(claims, &claims->channels->items[i]);
}
