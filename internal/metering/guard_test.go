package metering

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/instant"
)

const (
	noon = instant.Instant(1_800_000_000_000)
	here = "203.0.113.1"
)

func TestAdmitAllowsSoManyInAnyMinute(t *testing.T) {
	g := new(Guard)
	limits := Limits{PerCustomer: 10}
	for i := range 10 {
		require.Zero(t, g.Admit(noon.Add(time.Duration(i)*time.Second), limits, 1, 1, here))
	}
	assert.Equal(t, 10*time.Second, g.Admit(noon.Add(50*time.Second), limits, 1, 1, here))
	assert.Zero(t, g.Admit(noon.Add(50*time.Second), limits, 2, 1, here), "another app")
	assert.Zero(t, g.Admit(noon.Add(50*time.Second), limits, 1, 2, here), "another customer")
	assert.Zero(t, g.Admit(noon.Add(time.Minute), limits, 1, 1, here))
	assert.Equal(t, time.Second, g.Admit(noon.Add(time.Minute), limits, 1, 1, here))
}

func TestARefusedRequestUsesUpNoOtherLimit(t *testing.T) {
	g := new(Guard)
	limits := Limits{PerCustomer: 1, PerAddress: 2}
	for range 50 {
		g.Admit(noon, limits, 1, 1, here)
	}
	assert.Zero(t, g.Admit(noon, limits, 1, 2, here))
	assert.Positive(t, g.Admit(noon, limits, 1, 3, here))
	assert.Zero(t, g.Admit(noon, limits, 1, 3, "203.0.113.2"))
}

func TestFailuresCountAgainstTheKeyThatMadeThem(t *testing.T) {
	g := new(Guard)
	for range MaxFailures {
		require.Zero(t, g.CountInvalidKey(noon, here))
		require.False(t, g.Failed(noon, 1, here))
	}
	assert.Equal(t, FailureWindow, g.CountInvalidKey(noon, here))
	assert.True(t, g.Failed(noon, 1, here))
	assert.False(t, g.Failed(noon, 2, here))
	g.ForgetFailures(1)
	assert.False(t, g.Failed(noon, 1, here))
}

func TestAnIPv6NetworkIsOneAddress(t *testing.T) {
	g := new(Guard)
	limits := Limits{PerAddress: 1}
	require.Zero(t, g.Admit(noon, limits, 1, 1, "2001:db8::1"))
	assert.Positive(t, g.Admit(noon, limits, 1, 2, "2001:db8::2"))
	assert.Zero(t, g.Admit(noon, limits, 1, 2, "2001:db8:0:1::2"))
}

func TestSawReportsTheSixthKeyInAMinute(t *testing.T) {
	g := new(Guard)
	for customer := range int64(MaxKeys) {
		require.Empty(t, g.CountCustomerAt(noon, customer, here))
		require.Empty(t, g.CountCustomerAt(noon, customer, here))
	}
	assert.Empty(t, g.CountCustomerAt(noon, 5, "203.0.113.2"))
	assert.Equal(t, []int64{0, 1, 2, 3, 4, 5}, g.CountCustomerAt(noon.Add(59*time.Second), 5, here))
	assert.Empty(t, g.CountCustomerAt(noon.Add(time.Minute), 6, here))
}

func TestGuardForgetsThoseWhoHaveGoneQuiet(t *testing.T) {
	g := new(Guard)
	g.Failed(noon, 1, here)
	g.CountCustomerAt(noon, 1, here)
	g.Admit(noon.Add(FailureWindow), Limits{}, 1, 1, here)
	assert.Empty(t, g.windows)
	assert.Empty(t, g.keys)
}
