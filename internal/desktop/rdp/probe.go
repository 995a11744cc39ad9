package rdp

import (
	"context"
	"io"
	"net"
	"time"
)

// connectionRequest is a client's first packet (MS-RDPBCGR 2.2.1.1), offering TLS and CredSSP.
var connectionRequest = []byte{
	3, 0, 0, 19, // TPKT version and length
	14, 0xe0, 0, 0, 0, 0, 0, // X.224 connection request
	1, 0, 8, 0, 3, 0, 0, 0, // negotiation request
}

const connectionConfirm = 0xd0

// Answers reports whether a Remote Desktop server replies at address within timeout. An open port is not
// enough: a forwarder in front of a PC accepts connections while Windows is still booting.
func Answers(ctx context.Context, address string, timeout time.Duration) bool {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return false
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	if _, err := conn.Write(connectionRequest); err != nil {
		return false
	}
	var reply [6]byte
	_, err = io.ReadFull(conn, reply[:])
	return err == nil && reply[0] == 3 && reply[5]&0xf0 == connectionConfirm
}
