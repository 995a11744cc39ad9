package apiserver

import (
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/store/fleet"
)

// An API that a load balancer took away could not end a session.
func TestStalledWorkflowsDegradeHealthButLeaveTheAPIReady(t *testing.T) {
	a := newAPI(t)
	a.server.progress.progress = fleet.Progress{
		OldestUncharged: 3 * time.Minute, BillingStalled: true, OldestUndeliveredStop: 4 * time.Minute, StopsStalled: true,
	}
	a.server.progress.readAt = time.Now().Add(time.Hour)
	var h Health
	a.With("Accept-Language", "en").OK("GET /health").Into(&h)
	assert.Equal(t, Health{
		Status: "degraded", Version: "test", Database: true, Temporal: true, Cloud: true, Disk: "ok",
		OldestUnchargedSeconds: 180, OldestUndeliveredStopSeconds: 240,
		Gateways: gatewayStates{WeChat: gatewayOff, Alipay: gatewayOff},
		Problems: []string{"Minutes are not being charged", "Stops do not reach the cloud, or it refuses them"},
	}, h)
	a.OK("GET /health/ready")
}

func TestADatabaseFileThatIsDeletedWhileServedIsDown(t *testing.T) {
	a := newAPI(t)
	require.NoError(t, os.Remove(a.server.Config.Path("test.db")))
	assert.Equal(t, "down", a.Refused("503 SERVICE_UNAVAILABLE", "GET /health").Text("status"))
	assert.Equal(t, http.StatusServiceUnavailable, a.Do("HEAD /health/ready").Status)
	a.OK("GET /health/live")
}
