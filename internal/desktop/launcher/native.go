package launcher

import (
	"bufio"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"cloudpc/internal/i18n"
)

// New returns the launcher for this computer and the screen on which it talks, which is usable even on an error.
func New() (*Launcher, Screen, error) {
	l := &Launcher{lang: language(locale()), retry: 2 * time.Second, maxWait: 5 * time.Minute}
	l.screen = &console{
		lang: l.lang, in: bufio.NewReader(os.Stdin), out: os.Stdout, errors: os.Stderr,
		interactive: term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())),
	}
	err := l.useThisSystem()
	return l, l.screen, err
}

// language reads a locale such as en_US.UTF-8 or zh-Hans-CN.
func language(locale string) i18n.Lang {
	if strings.HasPrefix(strings.ToLower(locale), "en") {
		return i18n.EN
	}
	return i18n.ZH
}
