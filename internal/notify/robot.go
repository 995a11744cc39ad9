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

	"cloudpc/internal/config"
)

// RobotGap is the least time between two posts to a robot. WeCom and DingTalk take 20 a minute, and this leaves room
// for the few that are posted without the queue.
const RobotGap = 4 * time.Second

// robot is a chat service's group robot. It answers HTTP 200 even to refuse, with a code in the body.
type robot struct {
	// hosts are where the service has its robots.
	hosts    []string
	maxBytes int
	payload  func(text, secret string, now time.Time) any
	// fatal are the codes for a wrong key, signature, keyword or source address. Any other may pass.
	fatal []int
	// tooFast are the codes for a rate limit, after which the robot takes nothing for blockFor.
	tooFast  []int
	blockFor time.Duration
}

var robots = map[string]robot{
	"wecom": {
		hosts:    []string{"qyapi.weixin.qq.com"},
		maxBytes: 2048, payload: textMessage, fatal: []int{93000},
		tooFast: []int{45009, 45033}, blockFor: time.Minute,
	},
	// JSON's escapes count towards these two services' 20 kB.
	"dingtalk": {
		hosts:    []string{"oapi.dingtalk.com"},
		maxBytes: 3000, payload: textMessage, fatal: []int{300001, 300005, 310000},
		tooFast: []int{90030, 130101, 410100, 660026}, blockFor: 10 * time.Minute,
	},
	"feishu": {
		hosts:    []string{"open.feishu.cn", "open.larksuite.com"},
		maxBytes: 3000, payload: feishuMessage, fatal: []int{19001, 19021, 19022, 19024},
		tooFast: []int{11232}, blockFor: time.Minute,
	},
}

// cutShort ends a message that is too long for a robot by itself.
const cutShort = "…\n（过长，全文见管理后台 / Cut short; the console has it all）"

// escapeTags disarms the tags with which a text message mentions people or makes a link, since users type part of it.
var escapeTags = strings.NewReplacer("<", "＜")

func wholeText(m Message) string { return escapeTags.Replace(m.Title + "\n" + m.Content) }

func (r robot) text(m Message) string { return clip(wholeText(m), r.maxBytes, cutShort) }

// Merge makes one message for a robot out of one or more.
func Merge(burst []Message) Message {
	merged := burst[0]
	for _, m := range burst[1:] {
		merged.Content += "\n\n" + m.Title + "\n" + m.Content
	}
	return merged
}

// Fit says how many of the first messages a robot takes whole when they are merged. The first always counts.
func Fit(hook config.Webhook, burst []Message) int {
	n := 1
	for n < len(burst) && len(wholeText(Merge(burst[:n+1]))) <= robots[hook.Format].maxBytes {
		n++
	}
	return n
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
	if slices.Contains(r.tooFast, code) {
		return rateError{err, r.blockFor}
	}
	return err
}
