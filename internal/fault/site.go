package fault

import "net/http"

// The refusals about consent at registration.
var (
	ConsentRequired = define(http.StatusBadRequest, "CONSENT_REQUIRED", "注册前必须阅读并同意%s（请求缺少 %s）", "To register, you must read and accept the %s (the request has no %s)")
	ConsentOutdated = define(http.StatusBadRequest, "CONSENT_OUTDATED", "%s已更新，请重新阅读并同意", "There is a new version of the %s; read it and accept again")
)
