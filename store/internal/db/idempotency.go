package db

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/store/internal/caller"
)

// idempotencyLife is how long a repeated request gets its first result.
const idempotencyLife = 7 * 24 * time.Hour

// Write is Update for a caller's request. With an idempotency key, the result is committed along with the effect and
// is what a repeat gets, so it must survive JSON and hold no secret.
func Write[T any](ctx context.Context, d *DB, by caller.Caller, fn func(*Tx) (T, error)) (result T, err error) {
	err = d.Update(ctx, func(tx *Tx) (err error) {
		if by.Once.Key == "" {
			result, err = fn(tx)
		} else {
			result, err = writeOnce(tx, by, fn)
		}
		return err
	})
	return result, err
}

func writeOnce[T any](tx *Tx, by caller.Caller, fn func(*Tx) (T, error)) (T, error) {
	scope := tx.MAC("once", by.Realm, by.ID, by.Once.Key)
	fingerprint := tx.MAC("request", by.Once.Request)
	// The insert waits for a concurrent request with the same key.
	inserted := tx.Exec(`INSERT INTO idempotency_keys (scope, fingerprint, result, created_at) VALUES (?, ?, '', ?)
		ON CONFLICT DO NOTHING`, scope, fingerprint, tx.now)
	if inserted == 0 {
		return firstResult[T](tx, scope, fingerprint)
	}
	result, err := fn(tx)
	if err == nil {
		tx.Exec(`UPDATE idempotency_keys SET result = ? WHERE scope = ?`, tx.JSON(result), scope)
	}
	return result, err
}

func firstResult[T any](tx *Tx, scope, fingerprint string) (result T, err error) {
	var stored string
	found := tx.Get(&stored, `SELECT result FROM idempotency_keys WHERE scope = ? AND fingerprint = ?`, scope, fingerprint)
	if !found {
		return result, fault.IdempotencyKeyReused
	}
	if err := json.Unmarshal([]byte(stored), &result); err != nil {
		return result, fmt.Errorf("reading the first result of a repeated request: %w", err)
	}
	return result, nil
}

// PruneIdempotencyKeys forgets the requests that are too old to be repeated.
func (tx *Tx) PruneIdempotencyKeys() {
	tx.Exec(`DELETE FROM idempotency_keys WHERE created_at < ?`, tx.now.Add(-idempotencyLife))
}
