package payments

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/store/internal/db"
)

func TestAnOrderNumberFitsTheGatewaysAndNamesItsCustomer(t *testing.T) {
	database, err := db.Open(t.Context(), db.Options{Database: filepath.Join(t.TempDir(), "test.db"), Zone: time.UTC, Unsynced: true})
	require.NoError(t, err)
	defer database.Close()
	require.NoError(t, database.View(t.Context(), func(tx *db.Tx) error {
		const largestID = 9_999_999_999_999
		no := newOrderNo(tx, largestID)
		assert.Len(t, no, 32)
		assert.EqualValues(t, largestID, customerInOrderNo(tx, no))
		return nil
	}))
}
