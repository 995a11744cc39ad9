package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/caarlos0/env/v11"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
)

var (
	helpCommands = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	helpFlag     = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)`)
)

func TestReleasedCommandsAndFlagsAreKept(t *testing.T) {
	t.Parallel()
	commands := nameList{}
	addCommand(commands, newSite(t))
	assertNoneLost(t, "commands.txt", commands)
}

// addCommand reads a command's flags from its help, and then those of each command below it.
func addCommand(commands nameList, s *site, words ...string) {
	help := s.succeeds(append([]string{"help"}, words...)...)
	heading := strings.Join(append([]string{"cloudpc"}, words...), " ")
	for _, flag := range helpFlag.FindAllStringSubmatch(help, -1) {
		commands.add(heading, strings.Fields(flag[1]+" "+flag[2])...)
	}
	section := helpCommands.FindStringSubmatch(help)
	if section == nil {
		return
	}
	for line := range strings.Lines(section[1]) {
		addCommand(commands, s, strings.Fields(strings.Join(words, " ")+" "+strings.Fields(line)[0])...)
	}
}

func TestReleasedCommandsOfTheLauncherAreKept(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	launcher := filepath.Join(home, "cloudpc-connect")
	out, err := exec.Command("go", "build", "-o", launcher, "../cmd/cloudpc-connect").CombinedOutput()
	require.NoError(t, err, string(out))
	run := func(args ...string) (output string, code int) {
		cmd := exec.Command(launcher, args...)
		cmd.Env = []string{"HOME=" + home, "LANG=en_US.UTF-8"}
		out, _ := cmd.CombinedOutput()
		return string(out), cmd.ProcessState.ExitCode()
	}

	commands := nameList{}
	help, _ := run("help")
	for _, line := range regexp.MustCompile(`(?m)^ +(cloudpc-connect \w+)(.*)`).FindAllStringSubmatch(help, -1) {
		commands.add(line[1], regexp.MustCompile(`--[\w-]+`).FindAllString(line[2], -1)...)
	}
	assertNoneLost(t, "launcher-commands.txt", commands)

	// Its help is not made from its parser, so each line is also tried, with values that are refused before anything is done.
	const usageError = 2
	lines := []string{"version", "open %", "install --server % --allow-http"}
	if runtime.GOOS == "linux" {
		lines = append(lines, "uninstall") // Only here does it keep to HOME.
	}
	for _, line := range lines {
		output, code := run(strings.Fields(line)...)
		assert.NotEqual(t, usageError, code, "cloudpc-connect %s: %s", line, output)
	}
}

func TestReleasedEnvironmentSettingsAreKept(t *testing.T) {
	t.Parallel()
	settings := nameList{}
	fields, err := env.GetFieldParams(&config.Config{})
	require.NoError(t, err)
	for _, field := range fields {
		settings.add(field.Key, strings.Fields(field.DefaultValue)...)
	}

	// Some are parsed by hand. A name in the manual is one of those if a value for it changes what is loaded.
	manual, err := os.ReadFile("../docs/configuration.md")
	require.NoError(t, err)
	defaults, err := config.Load(config.Serve, nil)
	require.NoError(t, err)
	for _, name := range regexp.MustCompile(`\b[A-Z][A-Z0-9_]+\b`).FindAllString(string(manual), -1) {
		loaded, err := config.Load(config.Serve, map[string]string{name: "?"})
		if err != nil || !reflect.DeepEqual(defaults, loaded) {
			settings.add(name)
		}
	}
	assertNoneLost(t, "settings.txt", settings)
}
