package launcher

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"cloudpc/internal/i18n"
)

// Screen is where the launcher talks to the customer.
type Screen interface {
	Say(i18n.Text)
	// Progress shows a line that the next one replaces.
	Progress(i18n.Text)
	// Ask returns the customer's answer, or nothing if nobody is there to give one.
	Ask(context.Context, i18n.Text) string
	// Fail shows why the launcher is giving up.
	Fail(i18n.Text)
}

// console is a terminal, or a pipe.
type console struct {
	lang        i18n.Lang
	in          *bufio.Reader
	out, errors io.Writer
	interactive bool
	midLine     bool
}

func (c *console) endLine() {
	if c.midLine {
		_, _ = fmt.Fprintln(c.out)
		c.midLine = false
	}
}

func (c *console) Say(text i18n.Text) {
	c.endLine()
	_, _ = fmt.Fprintln(c.out, text.In(c.lang))
}

func (c *console) Progress(text i18n.Text) {
	if !c.interactive {
		c.Say(text)
		return
	}
	_, _ = fmt.Fprint(c.out, "\r", text.In(c.lang))
	c.midLine = true
}

func (c *console) Ask(ctx context.Context, question i18n.Text) string {
	if !c.interactive {
		return ""
	}
	c.endLine()
	_, _ = fmt.Fprint(c.out, question.In(c.lang), " ")
	answer := make(chan string, 1)
	go func() {
		line, _ := c.in.ReadString('\n')
		answer <- strings.TrimSpace(line)
	}()
	select {
	case line := <-answer:
		return line
	case <-ctx.Done():
		return ""
	}
}

func (c *console) Fail(text i18n.Text) {
	c.endLine()
	_, _ = fmt.Fprintln(c.errors, text.In(c.lang))
}
