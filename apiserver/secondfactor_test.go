package apiserver

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnAuthenticatorListsTheSiteByItsNameAndHost(t *testing.T) {
	assert.Equal(t, "星河云电脑 pc.example.com", authenticatorLabel("星河云电脑", "https://pc.example.com"))
	assert.Equal(t, "pc.example.com", authenticatorLabel("", "https://pc.example.com"))
	assert.Equal(t, strings.Repeat("星", 16), authenticatorLabel(strings.Repeat("星", 40), ""))
	assert.Equal(t, "cloudpc", authenticatorLabel("", ""))
}
