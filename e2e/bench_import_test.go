package e2e

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// fileOfCustomers is the body of an import of 5,000 customers, each with cash and bonus.
func fileOfCustomers(firstPhone int) J {
	file := bytes.NewBufferString("公司名称,联系人,手机号,邮箱,现金余额,赠送余额\r\n")
	for i := range 5000 {
		fmt.Fprintf(file, "北京星河数字设计第%d有限公司,张三,%d,contact%d@example.com,1200.50,20\r\n", i, firstPhone+i, i)
	}
	return J{"file": base64.StdEncoding.EncodeToString(file.Bytes())}
}

// BenchmarkImport imports 5,000 customers three times beside 1,000 running PCs, with one stop after another meanwhile.
// The targets are a reply within 10 s, no stop slower than 1 s, and no charge more than 5 s late.
func BenchmarkImport(b *testing.B) {
	const stopsForEach = 30
	s, db := settledFleet(b, 1000)
	from := time.Now()
	b.ReportMetric(ms(s.stopsDuring(db, 1, func() {})), "quiet-ms-stop-worst")
	b.ReportMetric(ms(slices.Max(chargeLags(db, from, time.Now()))), "quiet-ms-lag-worst")

	var slowestImport, slowestStop time.Duration
	from = time.Now()
	for round := range 3 {
		var stops []func() time.Duration
		for i := range stopsForEach {
			stops = append(stops, s.prepareStop(db, int64(10+round*stopsForEach+i)))
		}
		body := fileOfCustomers(15_000_000_000 + round*5000)
		done := make(chan struct{})
		var importing sync.WaitGroup
		importing.Go(func() {
			defer close(done)
			began := time.Now()
			s.admin.OK("POST /api/admin/users/import", body)
			slowestImport = max(slowestImport, time.Since(began))
		})
		slowestStop = max(slowestStop, stopUntil(done, stops))
		importing.Wait()
		time.Sleep(10 * time.Second) // The stops' own calls to the cloud end before the next round.
	}
	to := time.Now()
	s.awaitCaughtUp(db)
	require.EqualValues(b, 3*5000, count(db, `SELECT COUNT(*) FROM ledger WHERE kind = 'opening_balance'`))
	b.ReportMetric(slowestImport.Seconds(), "s-import-worst")
	b.ReportMetric(ms(slowestStop), "ms-stop-worst")
	b.ReportMetric(ms(slices.Max(chargeLags(db, from, to))), "ms-lag-worst")
	b.ReportMetric(0, "ns/op")
}

// stopUntil times stops closely enough that one comes just after the import has taken the writer, and returns the slowest.
func stopUntil(done <-chan struct{}, stops []func() time.Duration) (slowest time.Duration) {
	for _, timeStop := range stops {
		select {
		case <-done:
			return slowest
		case <-time.After(50 * time.Millisecond):
			slowest = max(slowest, timeStop())
		}
	}
	return slowest
}
