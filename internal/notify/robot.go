package notify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// robot is a chat service's group robot. It answers HTTP 200 even to refuse, with a code in the body.
type robot struct {
	maxBytes int
	payload  func(text, secret string, now time.Time) any
	// fatal are the codes for a wrong key, signature, keyword or source address. Any other, such as a rate limit, may pass.
	fatal []int
}

var robots = map[string]robot{
	"wecom": {maxBytes: 2048, payload: textMessage, fatal: []int{93000}},
	// JSON's escapes count towards these two services' 20 kB.
	"dingtalk": {maxBytes: 3000, payload: textMessage, fatal: []int{300001, 300005, 310000}},
	"feishu":   {maxBytes: 3000, payload: feishuMessage, fatal: []int{19001, 19021, 19022, 19024}},
}

// escapeTags disarms the tags with which a text message mentions people or makes a link, since users type part of it.
var escapeTags = strings.NewReplacer("<", "＜")

func (r robot) text(m Message) string {
	return clip(escapeTags.Replace(m.Title+"\n"+m.Content), r.maxBytes)
}

func textMessage(text, _ string, _ time.Time) any {
	return map[string]any{"msgtype": "text", "text": map[string]string{"content": text}}
}

func feishuMessage(text, secret string, now time.Time) any {
	message := map[string]any{"msg_type": "text", "content": map[string]string{"text": text}}
	if secret != "" {
		// Unlike DingTalk, Feishu uses the timestamp and the secret as the key, and signs an empty text.
		at := strconv.FormatInt(now.Unix(), 10)
		message["timestamp"] = at
		message["sign"] = sign(at+"\n"+secret, "")
	}
	return message
}

func signDingTalk(u *url.URL, secret string, now time.Time) {
	at := strconv.FormatInt(now.UnixMilli(), 10)
	query := u.Query()
	query.Set("timestamp", at)
	query.Set("sign", sign(secret, at+"\n"+secret))
	u.RawQuery = query.Encode()
}

// parseRobotReply reads the code in a reply, under any of the names that the services use.
func parseRobotReply(reply []byte) (code int, reason string, ok bool) {
	var v struct {
		ErrCode, Code, StatusCode *int
		ErrMsg, Msg               string
	}
	if err := json.Unmarshal(reply, &v); err != nil {
		return 0, "", false
	}
	found := cmp.Or(v.ErrCode, v.Code, v.StatusCode)
	if found == nil {
		return 0, "", false
	}
	return *found, cmp.Or(v.ErrMsg, v.Msg), true
}

func (r robot) refusal(code int, reason string) error {
	err := fmt.Errorf("code %d: %s", code, reason)
	if slices.Contains(r.fatal, code) {
		return permanentError{err}
	}
	return err
}
