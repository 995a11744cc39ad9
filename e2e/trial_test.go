package e2e

import (
	"fmt"
	"os"
	"os/signal"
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
	image := must(s.cloud.AddImage(simulator.NewImage{}))
	imageID := s.admin.OK("POST /api/admin/images", J{"cloud_image_id": image}).Int("id")
	plan := s.admin.OK("POST /api/admin/plans", J{
		"name": "Small", "gpu_type": "2080", "cpu_cores": 4, "memory_gb": 16, "storage_gb": 100, "default_image_id": imageID,
	})
	s.fails(plan.Text("id")+" (Small)", "doctor", "--trial", "--yes", "--plan", "Large")
	s.settings = append(s.settings, "UCLOUD_ZONE=cn-wlcb-02") // The plan's machine must be made where its image is.
	assert.Contains(t, s.succeeds("doctor", "--trial", "--yes", "--plan", "small"), "20 held, 0 broken")
	s.settings = s.settings[:len(s.settings)-1]
	tried := s.cloud.Machines()[0]
	assert.Equal(t, []string{"2080", image, "cn-wlcb-01"}, []string{tried.GPUType, tried.ImageID, tried.Zone})

	waitingTrial := func() (*process, string) {
		s.cloud.Inject(simulator.Fault{Action: "Create", NoDesktop: true, Times: 1})
		p := launch(t, s.dir, s.settings, "doctor", "--trial", "--yes")
		p.await(`Waiting for the desktop`)
		return p, p.await(`held +create .*\((uhost-\w+)`)
	}
	// Under nohup a trial ignores SIGHUP. A child inherits that only if this process does not catch the signal.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	p, id := waitingTrial()
	signal.Stop(hangups)
	s.awaitSweeps(2)
	assert.Equal(t, simulator.Running, s.machine(id).State)
	s.cloud.Inject(simulator.Fault{Action: "Stop", Hang: true})
	for i, interrupt := range []os.Signal{syscall.SIGHUP, os.Interrupt, syscall.SIGTERM, os.Interrupt} {
		require.NoError(t, p.cmd.Process.Signal(interrupt))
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
