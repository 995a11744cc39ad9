package apiserver

import (
	"cloudpc/internal/desktop/rdp"
	"cloudpc/internal/metering"
	"cloudpc/store/fleet"
)

// Ticket lets cloudpc-connect fetch the connection once.
type Ticket struct {
	Ticket    string `json:"ticket"`
	URL       string `json:"url"`
	ExpiresIn int64  `json:"expires_in" doc:"Seconds."`
}

type redemption struct {
	Ticket string `json:"ticket" in:"required,narrow"`
}

type heartbeat struct {
	Token string `json:"token" in:"required,max=100"`
}

// desktopClients have a limit of their own, so that an office full of launchers, or a class that waits for Windows,
// does not use up its sign-ins.
var desktopClients = access{callers: anyone.callers, admit: func(c *call) error {
	return c.limit(c.desktopCalls, metering.Network(c.by.IP))
}}

const rdpType = "application/x-rdp"

func downloadRDPFile(c *call, in fleet.Sharing) error {
	d, err := c.Store.Connect(c.ctx, c.by)
	if err != nil {
		return err
	}
	settings, err := c.Store.Settings(c.ctx)
	if err != nil {
		return err
	}
	file := rdp.File{Host: d.Connection.Host, Port: d.Connection.Port, User: d.Connection.Username, ShareDrives: in.ShareDrive}
	c.download(fileNameOf(settings.DisplayName())+".rdp", rdpType, file.Bytes())
	return nil
}

var _ = mount("Remote desktop",
	handle("GET /api/container/connection", teamMembers, "Read my running PC's address and password",
		func(c *call, _ none) (fleet.Desktop, error) {
			return c.Store.Connect(c.ctx, c.by)
		}),
	raw("GET /api/container/rdp", teamMembers, "Download a .rdp file, which holds no password", downloadRDPFile, rdpType),
	handle("POST /api/container/ticket", teamMembers, "Get a one-use ticket for cloudpc-connect",
		func(c *call, in fleet.Sharing) (Ticket, error) {
			ticket, err := c.Store.IssueTicketSharing(c.ctx, c.by, in)
			return Ticket{ticket, "cloudpc://connect?ticket=" + ticket, int64(fleet.TicketLife.Seconds())}, err
		}),
	handle("POST /api/connect/redeem", anyone, "Swap a ticket for the connection",
		func(c *call, in redemption) (fleet.Desktop, error) {
			return c.Store.RedeemTicket(c.ctx, c.by, in.Ticket)
		}),
	handle("POST /api/connect/heartbeat", desktopClients, "Say that a launcher's client is still open, which counts as use",
		func(c *call, in heartbeat) (none, error) {
			return none{}, c.Store.RecordHeartbeat(c.ctx, in.Token)
		}),
)
