package e2e

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// BenchmarkPriceCut lowers the price of 1,000 running PCs five times, with a stop during each cut.
// The targets are no stop slower than 1 s, and no charge more than 5 s late.
func BenchmarkPriceCut(b *testing.B) {
	const pcs = 1000
	s, db := settledFleet(b, pcs)
	b.ReportMetric(ms(s.stopsDuring(db, 1, func() {})), "quiet-ms-stop-worst")

	planID := s.admin.OK("GET /api/admin/containers/prices").Int("items.0.plan_id")
	s.admin.OK("PUT /api/admin/config/price", J{"price_per_minute": "0.10"})
	priceInFen := 50
	var slowestCut time.Duration
	cut := func() {
		priceInFen--
		began := time.Now()
		result := s.admin.OK("POST /api/admin/containers/price-cut",
			J{"user_id": 0, "plan_id": planID, "price_per_minute": fmt.Sprintf("0.%02d", priceInFen)})
		slowestCut = max(slowestCut, time.Since(began))
		assert.EqualValues(b, pcs, result.Int("affected_containers"))
		assert.Equal(b, true, result.At("finished"))
	}
	from := time.Now()
	b.ReportMetric(ms(s.stopsDuring(db, 11, cut)), "ms-stop-worst")
	to := time.Now()
	s.awaitCaughtUp(db)
	b.ReportMetric(slowestCut.Seconds(), "s-cut-worst")
	b.ReportMetric(ms(slices.Max(chargeLags(db, from, to))), "ms-lag-worst")
	b.ReportMetric(0, "ns/op")
}
