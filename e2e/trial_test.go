package e2e

import (
	"fmt"
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
)

func TestATrialBesideAServerCleansUpAfterInterruptsAndIsReportedAfterAKill(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	out, code := s.run("doctor", "--trial")
	assert.Equal(t, 1, code)
	assert.Regexp(t, `(?s)¥0.79 an hour.*nothing was created: there is no terminal`, out)
	assert.NoDirExists(t, s.path(""))
	assert.Empty(t, s.cloud.Machines())

	s.start()
	// The server keeps its short minute. A longer one gives the trials limits that a busy host cannot run into.
	s.settings = append(s.settings, "BILLING_MINUTE=10s")
	plan := s.admin.OK("POST /api/admin/plans", J{"name": "Small", "gpu_type": "2080", "cpu_cores": 4, "memory_gb": 16, "storage_gb": 100})
	s.fails(plan.Text("id")+" (Small)", "doctor", "--trial", "--yes", "--plan", "Large")
	assert.Contains(t, s.succeeds("doctor", "--trial", "--yes", "--plan", "small"), "20 held, 0 broken")
	assert.Equal(t, "2080", s.cloud.Machines()[0].GPUType)

	waitingTrial := func() (*process, string) {
		s.cloud.Inject(simulator.Fault{Action: "Create", NoDesktop: true, Times: 1})
		p := launch(t, s.dir, s.settings, "doctor", "--trial", "--yes")
		p.await(`Waiting for the desktop`)
		return p, p.await(`held +create .*\((uhost-\w+)`)
	}
	p, id := waitingTrial()
	s.awaitSweeps(2)
	assert.Equal(t, simulator.Running, s.machine(id).State)
	s.cloud.Inject(simulator.Fault{Action: "Stop", Hang: true})
	for i, signal := range []os.Signal{syscall.SIGHUP, os.Interrupt, syscall.SIGTERM, os.Interrupt} {
		require.NoError(t, p.cmd.Process.Signal(signal))
		p.await(fmt.Sprintf(`(?s)(Ending the trial.*){%d}`, i+1))
	}
	s.awaitMachine(id, simulator.Stopping)
	s.cloud.Heal()
	assert.Equal(t, 1, p.wait())
	assert.Regexp(t, `(?s)is deleted.*not reached +desktop.*0 broken.*interrupted: hangup`, p.output())
	assert.Equal(t, simulator.Destroyed, s.machine(id).State)

	p, id = waitingTrial()
	p.kill()
	assert.False(t, s.machine(id).ScheduledStop.IsZero())
	s.fails("a trial has left "+id, "doctor")
	s.fails("a trial has left "+id, "doctor", "--trial", "--yes")

	abandoned := s.cloud.Add("trial-cloudpc-20250101T000000Z-00ff00ff")
	s.awaitMachine(abandoned, simulator.Stopped)
	assert.Equal(t, simulator.Running, s.machine(id).State)
	assert.Empty(t, s.admin.OK("GET /api/admin/orphans").Column("cloud_id"))
}
