package config

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/caarlos0/env/v11"

	"cloudpc/internal/userinput"
)

// parsedByHand are the settings that no field's tag names.
var parsedByHand = []string{
	"BILLING_MINUTE", "DESKTOP_PORT", "LOG_LEVEL", "RATE_LIMITS", "SMTP_PER_MINUTE", "TEMPORAL_RETENTION", "TIMEZONE",
	"UCLOUD_CALLS_PER_MINUTE",
}

func settingNames() []string {
	names := slices.Clone(parsedByHand)
	fields, _ := env.GetFieldParams(&Config{}) // Only a malformed tag is an error, which Load would report.
	for _, field := range fields {
		names = append(names, field.Key)
	}
	return names
}

var (
	// composeVariable matches what .env holds for docker-compose.yml, or for Compose itself.
	composeVariable = regexp.MustCompile(`^(POSTGRES_PASSWORD|GOPROXY|(COMPOSE|DOCKER|BUILDKIT|BUILDX)_.*)$`)
	// libraryVariable matches what Go's libraries read from the process's environment, where .env does not put it.
	libraryVariable = regexp.MustCompile(`^(SSL_CERT_(FILE|DIR)|(HTTPS?|NO)_PROXY|PG[A-Z]+)$`)
	// ownFamily matches the names that few other programs put in our environment.
	ownFamily = regexp.MustCompile(`^(UCLOUD|WECHATPAY|ALIPAY|SMTP|ALERT|NOTICE)_`)
)

// otherProgramsNames are what people write from habit, where spelling would suggest the wrong setting.
var otherProgramsNames = map[string]string{ //nolint:gosec // These are the names of settings, not their values.
	"SMTP_HOST": "SMTP_ADDR", "SMTP_SERVER": "SMTP_ADDR", "SMTP_PORT": "SMTP_ADDR", "SMTP_SSL": "SMTP_TLS",
	"MASTER_KEY": masterKeyName, "ENCRYPTION_KEY": masterKeyName,
	"TZ": "TIMEZONE", "HOST": "HTTP_ADDR", "PORT": "HTTP_ADDR", "SECRET_KEY": "JWT_SECRET_KEY", "TEMPORAL_HOST": "TEMPORAL_ADDRESS",
}

// remarkOnUnknown speaks of every stranger in .env. The process's environment, through which Compose delivers that
// file, is also full of other programs' variables, so there it speaks only of those that look like ours.
func remarkOnUnknown(v variable, known []string) Remark {
	name := strings.ToUpper(v.name)
	if libraryVariable.MatchString(name) {
		if v.line == 0 {
			return Remark{}
		}
		return Remark{Text: v.name + " " + v.place() + " is ignored, because it works only in the environment", IsMistake: true}
	}
	nearest, distance := nearestName(name, known)
	misspelt := distance <= min(len(name)/4, 3)
	isMistake := v.line > 0 || misspelt
	if composeVariable.MatchString(v.name) || (!isMistake && !ownFamily.MatchString(name)) {
		return Remark{}
	}
	text := fmt.Sprintf("%s %s is not a setting, and is ignored", v.name, v.place())
	if distance <= len(name)/2 || otherProgramsNames[name] != "" || strings.HasPrefix(nearest, name) {
		text += "; the nearest is " + nearest
	}
	return Remark{Text: text, IsMistake: isMistake}
}

// nearestName prefers a setting that the name is the beginning of, since people shorten names more than they mistype them.
func nearestName(name string, known []string) (nearest string, distance int) {
	candidates := slices.DeleteFunc(slices.Clone(known), func(setting string) bool { return !strings.HasPrefix(setting, name) })
	if meant, isHabit := otherProgramsNames[name]; isHabit {
		candidates = []string{meant}
	}
	if len(candidates) == 0 {
		candidates = known
	}
	distanceTo := func(setting string) int { return userinput.EditDistance([]byte(name), []byte(setting)) }
	nearest = slices.MinFunc(candidates, func(a, b string) int { return distanceTo(a) - distanceTo(b) })
	return nearest, distanceTo(nearest)
}
