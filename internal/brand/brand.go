// Package brand holds how the operator's site looks, and reads the values that make it up.
package brand

import (
	"bytes"
	"encoding/hex"
	"image/color"
	"image/png"
	"regexp"
	"strings"

	"cloudpc/internal/userinput"
)

// Brand is what heads the operator's mail and documents. Any part may be missing.
type Brand struct {
	Name           string
	Accent         string // as ParseAccent returns it
	Logo           []byte // as Logo.Fullest returns it
	SupportContact string
}

// IsSet reports whether the operator has given the site a look of their own.
func (b Brand) IsSet() bool { return b.Name != "" || b.Accent != "" || len(b.Logo) > 0 }

// LogoWidth is how wide the logo is when it is drawn at this height.
func (b Brand) LogoWidth(height float64) float64 {
	size, err := png.DecodeConfig(bytes.NewReader(b.Logo))
	if err != nil {
		return height
	}
	return height * float64(size.Width) / float64(size.Height)
}

// AccentColor is the accent, or a grey if there is none.
func (b Brand) AccentColor() color.RGBA {
	rgb, err := hex.DecodeString(strings.TrimPrefix(b.Accent, "#"))
	if err != nil || len(rgb) != 3 {
		return color.RGBA{R: 208, G: 212, B: 218, A: 255}
	}
	return color.RGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}
}

var (
	longColor  = regexp.MustCompile(`^[0-9a-f]{6}$`)
	shortColor = regexp.MustCompile(`^([0-9a-f])([0-9a-f])([0-9a-f])$`)
	// ICP numbers have several forms, such as 京ICP备12345678号-1, 京ICP证030173号 and 浙B2-20080101.
	icpNumber = regexp.MustCompile(`\d{5}`)
	// The footer's link needs the digits of a public-security number, so there must be just one run of them.
	publicSecurityNumber = regexp.MustCompile(`^\D*\d{12,20}\D*$`)
)

// ParseAccent reads a colour of three or six hexadecimal digits, and writes it as #rrggbb. Empty stays empty.
func ParseAccent(typed string) (string, error) {
	if typed == "" {
		return "", nil
	}
	digits := strings.ToLower(strings.TrimPrefix(typed, "#"))
	digits = shortColor.ReplaceAllString(digits, "$1$1$2$2$3$3")
	if !longColor.MatchString(digits) {
		return "", userinput.Refuse("必须是十六进制颜色（如 #1a66ff）", "must be a hexadecimal colour, such as #1a66ff")
	}
	return "#" + digits, nil
}

// CheckICPNumber refuses what cannot be an ICP filing number. It may be empty.
func CheckICPNumber(number string) error {
	if number != "" && (!icpNumber.MatchString(number) || strings.Contains(number, "公网安备")) {
		return userinput.Refuse("不是 ICP 备案号（如 京ICP备12345678号-1）", "is not an ICP filing number, such as 京ICP备12345678号-1")
	}
	return nil
}

// CheckPublicSecurityNumber refuses what cannot be a public-security filing number. It may be empty.
func CheckPublicSecurityNumber(number string) error {
	if number != "" && !publicSecurityNumber.MatchString(number) {
		return userinput.Refuse("不是公安备案号（如 京公网安备11010502030123号）",
			"is not a public-security filing number, such as 京公网安备11010502030123号")
	}
	return nil
}
