package message

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// unlimited is JetStream's size of a stream that has none.
	unlimited = -1
	// requiredSize is for an account that demands a size, but sets no limit to it.
	requiredSize = 1 << 30
	// leastSize holds a few schedules.
	leastSize = 4 << 10
	// quotaMargin is the largest message that a server takes by default.
	quotaMargin = 1 << 20
)

// account returns the account's use and limits, or no limits if it cannot be asked.
func (s Streams) account(ctx context.Context, replicas int) jetstream.Tier {
	ctx, cancel := context.WithTimeout(ctx, optionalTimeout)
	defer cancel()
	info, err := s.NATS.AccountInfo(ctx)
	if err != nil {
		return jetstream.Tier{}
	}
	if tier, ok := info.Tiers[fmt.Sprint("R", replicas)]; ok {
		return tier
	}
	return info.Tier
}

// share is the size for a stream that now holds the given bytes: half of the quota
// that other streams leave, or less if the account says so.
func share(account jetstream.Tier, replicas int, held int64) int64 {
	size, copies := int64(requiredSize), int64(max(replicas, 1))
	if quota := account.Limits.MaxStore; quota > 0 {
		others := max(int64(account.Store)-held*copies, int64(account.ReservedStore))
		size = max((quota-others)/2/copies, leastSize)
	}
	if most := account.Limits.StoreMaxStreamBytes; most > 0 {
		size = min(size, most)
	}
	return size
}

// newSize bounds the answers under any quota, since a week of them could fill it and
// stop all publishing. The work stream empties itself.
func (s Streams) newSize(ctx context.Context, want jetstream.StreamConfig) int64 {
	if s.maxBytes > 0 {
		return s.maxBytes
	}
	account := s.account(ctx, want.Replicas)
	if account.Limits.MaxBytesRequired || account.Limits.MaxStore > 0 && want.Name == s.Prefix.AnswerStream() {
		return share(account, want.Replicas, 0)
	}
	return unlimited
}

// resize returns the size that an existing stream should have.
func (s Streams) resize(ctx context.Context, want jetstream.StreamConfig, have *jetstream.StreamInfo) int64 {
	size, held, answers := have.Config.MaxBytes, int64(have.State.Bytes), want.Name == s.Prefix.AnswerStream()
	// A stream that shrinks drops its oldest messages, which the work stream must not.
	if s.maxBytes > 0 && (answers || held < s.maxBytes/2) {
		return s.maxBytes
	}
	if !answers || size > 0 {
		return size
	}
	account := s.account(ctx, have.Config.Replicas)
	quota, fair := account.Limits.MaxStore, share(account, have.Config.Replicas, held)
	if nearlyFull := quota > 0 && quota-int64(account.Store) < max(quota/10, quotaMargin); nearlyFull && held > fair {
		return fair
	}
	return size
}
