package simulator

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"cloudpc/internal/desktop/simulated"
)

// sharedIP is the only loopback address that every system has.
const sharedIP = "127.0.0.1"

// requestTimeout is how long a client may take over its first packet, or wait at a silent desktop.
const requestTimeout = time.Minute

// desktops listen on one port of each machine's own address, because a socket for all addresses would reach beyond
// loopback. A nil value listens nowhere.
type desktops struct {
	port      int
	shared    bool // the system has no loopback address but sharedIP
	addresses map[string]*desktopAddress
	opened    map[*Machine]openedDesktop // only machines that somebody has signed in to

	serving     context.Context // ends every connection
	stopServing context.CancelFunc
}

// desktopAddress is an address on which we listen, with the machines that have it.
type desktopAddress struct {
	ip       string
	listener net.Listener
	machines []*Machine
}

func listenOn(ip string, port int) (net.Listener, error) {
	return net.Listen("tcp", net.JoinHostPort(ip, strconv.Itoa(port)))
}

// ServeDesktops makes machines serve Remote Desktop on a port, or on a free one if it is 0, until Close. It returns the port.
func (s *Simulator) ServeDesktops(port int) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	// Holding the port on sharedIP keeps other simulators from choosing it, and so keeps it ours on every address.
	listener, err := listenOn(sharedIP, port)
	if err != nil {
		return 0, err
	}
	port = listener.Addr().(*net.TCPAddr).Port
	s.desktops = &desktops{
		port: port, shared: !canListenOn("127.0.0.2", port),
		addresses: map[string]*desktopAddress{}, opened: map[*Machine]openedDesktop{},
	}
	s.desktops.serving, s.desktops.stopServing = context.WithCancel(context.Background())
	s.acceptAt(sharedIP, listener)
	for _, m := range s.alive(s.opts.Now()) {
		if s.desktops.shared && isLoopback(m.IP) {
			m.IP = sharedIP
		}
		s.openDesktop(m)
	}
	return port, nil
}

func canListenOn(ip string, port int) bool {
	listener, err := listenOn(ip, port)
	if err != nil {
		return false
	}
	_ = listener.Close()
	return true
}

func isLoopback(ip string) bool {
	address, err := netip.ParseAddr(ip)
	return err == nil && address.IsLoopback()
}

// openDesktop listens on a machine's address, if that is on loopback.
func (s *Simulator) openDesktop(m *Machine) {
	if s.desktops == nil || m.State == Destroyed || !isLoopback(m.IP) {
		return
	}
	if s.desktops.addresses[m.IP] == nil {
		listener, err := listenOn(m.IP, s.desktops.port)
		if err != nil {
			slog.Error("the simulator cannot give a machine a desktop", "machine", m.ID, "error", err)
			return
		}
		s.acceptAt(m.IP, listener)
	}
	address := s.desktops.addresses[m.IP]
	address.machines = append(address.machines, m)
}

// closeDesktop takes a machine from its address, and stops listening there if it was the last.
func (s *Simulator) closeDesktop(m *Machine) {
	if s.desktops == nil || s.desktops.addresses[m.IP] == nil {
		return
	}
	if m.State == Destroyed {
		delete(s.desktops.opened, m)
	}
	address := s.desktops.addresses[m.IP]
	address.machines = slices.DeleteFunc(address.machines, func(other *Machine) bool { return other == m })
	if len(address.machines) == 0 && m.IP != sharedIP {
		_ = address.listener.Close()
		delete(s.desktops.addresses, m.IP)
	}
}

func (d *desktops) close() {
	if d == nil {
		return
	}
	d.stopServing()
	for _, address := range d.addresses {
		_ = address.listener.Close()
	}
}

func (s *Simulator) acceptAt(ip string, listener net.Listener) {
	address := &desktopAddress{ip: ip, listener: listener}
	s.desktops.addresses[ip] = address
	serving := s.desktops.serving
	go func() {
		for {
			conn, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err != nil {
				time.Sleep(100 * time.Millisecond) // The process is out of files for now.
				continue
			}
			go s.answer(serving, conn, address)
		}
	}()
}

// answer serves a client if the desktop is ready. Until then it hangs up, as a forwarder in front of a booting PC does.
// A silent desktop leaves the client waiting.
func (s *Simulator) answer(ctx context.Context, conn net.Conn, address *desktopAddress) {
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(requestTimeout))
	request, err := simulated.ReadRequest(conn)
	if err != nil {
		return
	}
	ready, silent := s.takeDesktopRequest(address)
	switch {
	case ready && silent:
		_, _ = io.CopyN(io.Discard, conn, 1<<10)
	case ready:
		s.serveDesktop(ctx, conn, request, address)
	}
}

// takeDesktopRequest counts a connection request, and tells the state of the desktop that it reached. Of the running
// machines that share an address, that is the one that booted last, since it is the one that somebody waits for.
func (s *Simulator) takeDesktopRequest(address *desktopAddress) (ready, silent bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.opts.Now()
	var latest *Machine
	for _, m := range address.machines {
		m.advance(now)
		if m.State == Running && !m.NoIP && (latest == nil || !m.BootedAt.Before(latest.BootedAt)) {
			latest = m
		}
	}
	if latest == nil {
		return false, false
	}
	latest.DesktopRequests++
	return now.Sub(latest.BootedAt) >= s.opts.Boot && !latest.NoDesktop, latest.DesktopSilent
}
