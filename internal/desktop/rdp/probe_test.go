package rdp

import (
	"io"
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnswers(t *testing.T) {
	for name, c := range map[string]struct {
		reply   string
		hold    bool
		timeout time.Duration
		want    bool
	}{
		"a desktop":                  {reply: "\x03\x00\x00\x0b\x06\xd0\x00\x00\x12\x34\x00", timeout: time.Minute, want: true},
		"another protocol":           {reply: "SSH-2.0-OpenSSH\r\n", timeout: time.Minute},
		"a forwarder that hangs up":  {timeout: time.Minute},
		"a forwarder that is silent": {hold: true, timeout: 50 * time.Millisecond},
	} {
		t.Run(name, func(t *testing.T) {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			require.NoError(t, err)
			defer func() { _ = listener.Close() }()
			go func() {
				conn, err := listener.Accept()
				if err != nil {
					return
				}
				defer func() { _ = conn.Close() }()
				_, _ = io.ReadFull(conn, make([]byte, len(connectionRequest)))
				_, _ = io.WriteString(conn, c.reply)
				if c.hold {
					_, _ = io.Copy(io.Discard, conn)
				}
			}()
			assert.Equal(t, c.want, Answers(t.Context(), listener.Addr().String(), c.timeout))
		})
	}
}
