// Package rdp writes connection files for Remote Desktop clients, and tells when a desktop is ready for one.
package rdp

import (
	"net"
	"strconv"
	"strings"
	"unicode"
)

// File returns a .rdp file that any client opens. It holds no password, and shares no drive with the PC.
// Whatever could end a line is dropped from host and user, so neither can add a setting.
func File(host string, port int, user string) []byte {
	lines := []string{
		"full address:s:" + net.JoinHostPort(oneLine(host), strconv.Itoa(port)),
		"username:s:" + oneLine(user),
		"screen mode id:i:2",
		"session bpp:i:32",
		"dynamic resolution:i:1",
		"autoreconnection enabled:i:1",
		"networkautodetect:i:1",
		"bandwidthautodetect:i:1",
		"audiomode:i:0",
		"redirectclipboard:i:1",
		"redirectprinters:i:0",
		"redirectsmartcards:i:0",
		"prompt for credentials:i:0",
		// A PC's certificate is self-signed: warn about it, rather than refuse it or accept it silently.
		"authentication level:i:2",
	}
	return []byte(strings.Join(lines, "\r\n") + "\r\n")
}

func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, s)
}
