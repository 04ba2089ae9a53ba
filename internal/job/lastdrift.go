package job

import (
	"context"

	"ghsync/internal/drift"
)

// lastDrift returns the account that the named job's last sync of this source left, or nil.
func (e Env) lastDrift(_ context.Context, _ Source, _ string) *drift.Account { return nil }
