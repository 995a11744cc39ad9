package engine

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"syscall"
)

// freePorts checks that a setting's address can be bound, and returns it followed by some free ports on loopback.
// Temporal and its UI take no listener from us, and end the process if they cannot bind.
func freePorts(setting, listen string, more int) ([]netip.AddrPort, error) {
	var ports []netip.AddrPort
	for _, addr := range append([]string{listen}, slices.Repeat([]string{"127.0.0.1:0"}, more)...) {
		l, err := net.Listen("tcp", addr)
		if errors.Is(err, syscall.EADDRINUSE) {
			return nil, fmt.Errorf("%s: %s is in use by another program", setting, addr)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", setting, err)
		}
		defer func() { _ = l.Close() }() // Each stays open until all are chosen, so that no two are the same.
		port, err := netip.ParseAddrPort(l.Addr().String())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", setting, err)
		}
		ports = append(ports, port)
	}
	return ports, nil
}

// dialable turns "every interface" into an address that can be dialled.
func dialable(bound netip.AddrPort) netip.AddrPort {
	if bound.Addr().IsUnspecified() {
		return netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), bound.Port())
	}
	return bound
}
