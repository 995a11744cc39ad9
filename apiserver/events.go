package apiserver

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

const (
	eventStream = "text/event-stream"
	// streamPoll is how often a stream reads SQL, to notice changes made by other processes and a revoked token.
	streamPoll = 2 * time.Second
	// streamPing keeps proxies from closing a quiet stream.
	streamPing = 15 * time.Second
)

// stream is one customer's server-sent events.
type stream struct {
	*call
	state      []byte // the state that was last sent, as JSON
	lastNotice int64  // the id of the last notice that the client has; -1 if it has named none
	wroteAt    time.Time
}

// streamEvents sends the state at once and whenever it changes, and each new notice. It ends when its
// token does.
func streamEvents(c *call, _ none) error {
	release, err := c.takeSlot(c.streams, c.by.ID)
	if err != nil {
		return err
	}
	defer release()
	changed, stop := c.Store.Watch(c.by.WalletID())
	defer stop()
	s := &stream{call: c, lastNotice: -1}
	if id, err := strconv.ParseInt(c.http.GetHeader("Last-Event-ID"), 10, 64); err == nil {
		s.lastNotice = id
	}
	c.http.Header("Content-Type", eventStream)
	c.http.Header("X-Accel-Buffering", "no")
	if err := s.send(); err != nil {
		return err
	}
	for {
		select {
		case <-changed:
		case <-time.After(streamPoll):
		case <-c.ctx.Done():
			return nil
		case <-c.closing:
			return nil
		}
		if err := s.sendIfSignedIn(); err != nil {
			return nil // The client connects again, and is told then what is wrong.
		}
	}
}

func (s *stream) sendIfSignedIn() error {
	if _, err := s.Store.Authenticate(s.ctx, s.by.Realm, s.by.TokenID); err != nil {
		return err
	}
	return s.send()
}

// send writes the new notices and the state, if it has changed. A stream that has been quiet gets a ping instead.
func (s *stream) send() error {
	state, notices, latest, err := s.Store.State(s.ctx, s.by.WalletID(), s.lastNotice, s.lang)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	for _, n := range notices {
		data, err := json.Marshal(n)
		if err != nil {
			return err
		}
		fmt.Fprintf(&out, "id: %d\nevent: notice\ndata: %s\n\n", n.ID, data)
	}
	data, err := json.Marshal(state)
	if err != nil {
		return err
	}
	if !bytes.Equal(data, s.state) {
		fmt.Fprintf(&out, "id: %d\nevent: state\ndata: %s\n\n", latest, data)
	}
	s.state = data
	s.lastNotice = latest
	if out.Len() == 0 {
		if time.Since(s.wroteAt) < streamPing {
			return nil
		}
		out.WriteString(": ping\n\n")
	}
	s.wroteAt = time.Now()
	control := http.NewResponseController(s.http.Writer)
	_ = control.SetWriteDeadline(s.wroteAt.Add(replyTimeout))
	if _, err := s.http.Writer.Write(out.Bytes()); err != nil {
		return err
	}
	return control.Flush()
}
