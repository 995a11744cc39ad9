// Package fault lists the errors that a caller may be told about. Any other error is logged and hidden.
package fault

import (
	"errors"
	"net/http"
	"time"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/internal/userinput"
)

// Error is a refusal with a stable code and a message fit for a user.
type Error struct {
	Status     int
	Code       string
	Message    i18n.Text
	Data       any
	RetryAfter time.Duration
	// Input is the API's name for the input that is refused, if one is, and Problem is what is wrong with it.
	Input   string
	Problem i18n.Text
}

func (e *Error) Error() string { return e.Message.EN }

// Is matches errors by code, so that a filled-in copy equals its template.
func (e *Error) Is(target error) bool {
	var other *Error
	return errors.As(target, &other) && other.Code == e.Code
}

// With returns a copy with the message's verbs filled.
func (e Error) With(args ...any) *Error {
	e.Message = e.Message.With(args...)
	return &e
}

// After returns a copy that tells the caller when to try again.
func (e Error) After(wait time.Duration) *Error {
	e.RetryAfter = wait
	return &e
}

var all []*Error

// All lists every error, for the API's contract.
func All() []*Error { return all }

func define(status int, code, zh, en string) *Error {
	e := &Error{Status: status, Code: code, Message: i18n.T(zh, en)}
	all = append(all, e)
	return e
}

// The errors. Their codes are part of the API.
var (
	InvalidParameter = define(http.StatusBadRequest, "INVALID_PARAMETER", "%s：%s", "%s: %s")
	InvalidJSON      = define(http.StatusBadRequest, "INVALID_JSON", "请求体不是有效的 JSON：%s", "The request body is not valid JSON: %s")
	InvalidStatus    = define(http.StatusBadRequest, "INVALID_STATUS", "云电脑当前%s，不能执行此操作", "This cannot be done while the cloud PC is %s")
	ContainerExists  = define(http.StatusBadRequest, "CONTAINER_ALREADY_EXISTS", "您名下已有云电脑，删除后才能再创建", "There is a cloud PC already; delete it before creating another")
	NoSuchPlan       = define(http.StatusBadRequest, "PLAN_NOT_AVAILABLE", "没有符合所选硬件的配置，可选：%s", "No plan has that hardware; the plans are: %s")
	PlanExists       = define(http.StatusBadRequest, "PLAN_EXISTS", "已有相同硬件的配置", "A plan with this hardware exists")
	DailyCapReached  = define(http.StatusBadRequest, "DAILY_CAP_REACHED", "继续使用会使今日消费超过您设置的上限（%s元），调高或取消上限后可以继续", "This would take today's spending past your cap of ¥%s; raise or remove it to go on")
	PhoneExists      = define(http.StatusBadRequest, "PHONE_EXISTS", "该手机号已被使用", "This phone number is in use")
	UsernameExists   = define(http.StatusBadRequest, "USERNAME_EXISTS", "该用户名已被使用", "This user name is in use")
	UserHasContainer = define(http.StatusBadRequest, "USER_HAS_CONTAINER", "该账号名下有云电脑，请先删除云电脑", "The account has a cloud PC; delete that first")
	UserHasCash      = define(http.StatusBadRequest, "USER_HAS_BALANCE", "该账号还有%s元现金余额，请先结清", "The account still holds ¥%s in cash; settle that first")
	UserOwes         = define(http.StatusBadRequest, "USER_HAS_DEBT", "该账号还欠费%s元，请先结清", "The account still owes ¥%s; settle that first")
	CannotDeleteSelf = define(http.StatusBadRequest, "ADMIN_CANNOT_DELETE_SELF", "不能删除自己的账号", "You cannot delete your own account")
	CannotDisable    = define(http.StatusBadRequest, "ADMIN_CANNOT_DISABLE_SELF", "不能禁用自己的账号", "You cannot disable your own account")
	LastSuperAdmin   = define(http.StatusBadRequest, "LAST_SUPER_ADMIN", "必须保留至少一名启用的超级管理员", "At least one enabled super admin must remain")
	OrphanDecided    = define(http.StatusBadRequest, "ORPHAN_ALREADY_SETTLED", "这台无主机器已被处理", "This orphan has been dealt with already")
	OtherOwner       = define(http.StatusBadRequest, "BELONGS_TO_ANOTHER", "其中的文件属于%s。如确需交给他人，须再次确认", "Its files belong to %s. Confirm that they are to go to somebody else")
	ExportTooLarge   = define(http.StatusBadRequest, "EXPORT_TOO_LARGE", "共%d行，超过 Excel 工作表的上限，请缩小范围或导出 CSV", "%d rows are more than a worksheet holds; narrow the filters or export CSV")

	Unauthenticated = define(http.StatusUnauthorized, "UNAUTHORIZED", "尚未登录或登录已失效，请重新登录", "You are not signed in, or your sign-in has ended")
	TicketInvalid   = define(http.StatusUnauthorized, "TICKET_INVALID", "连接凭证已过期或已使用，请回到网页重新点击连接", "The ticket has expired or been used; press the button in the web app again")
	WrongPassword   = define(http.StatusUnauthorized, "INVALID_PASSWORD", "账号或密码不正确", "The account or password is wrong")

	InsufficientBalance = define(http.StatusPaymentRequired, "INSUFFICIENT_BALANCE", "余额不足：当前%s元，至少需要%s元", "The balance is ¥%s, and at least ¥%s is needed")

	Forbidden          = define(http.StatusForbidden, "FORBIDDEN", "您没有执行此操作的权限", "You may not do this")
	AccountDisabled    = define(http.StatusForbidden, "ACCOUNT_DISABLED", "账号已被禁用，请联系管理员", "The account is disabled; contact an administrator")
	RegistrationClosed = define(http.StatusForbidden, "REGISTRATION_CLOSED", "暂未开放注册，请联系管理员开通账号", "Registration is closed; ask an administrator for an account")

	NotFound          = define(http.StatusNotFound, "NOT_FOUND", "请求的内容不存在", "There is no such resource")
	UserNotFound      = define(http.StatusNotFound, "USER_NOT_FOUND", "找不到该用户", "There is no such user")
	AdminNotFound     = define(http.StatusNotFound, "ADMIN_NOT_FOUND", "找不到该管理员", "There is no such administrator")
	ContainerNotFound = define(http.StatusNotFound, "CONTAINER_NOT_FOUND", "该账号名下没有云电脑", "The account has no cloud PC")

	MethodNotAllowed     = define(http.StatusMethodNotAllowed, "METHOD_NOT_ALLOWED", "此地址不支持该请求方法", "This address does not take that method")
	RequestTimeout       = define(http.StatusRequestTimeout, "REQUEST_TIMEOUT", "请求体未能及时送达", "The request body did not arrive in time")
	IdempotencyKeyReused = define(http.StatusConflict, "IDEMPOTENCY_KEY_REUSED", "此 Idempotency-Key 已用于内容不同的请求", "This Idempotency-Key was used for a different request")
	BodyTooLarge         = define(http.StatusRequestEntityTooLarge, "BODY_TOO_LARGE", "请求体不能超过 %d KB", "The request body may be at most %d KB")

	RateLimited   = define(http.StatusTooManyRequests, "RATE_LIMITED", "请求太频繁，请稍后再试", "Too many requests; try again shortly")
	AccountLocked = define(http.StatusTooManyRequests, "ACCOUNT_LOCKED", "密码错误次数过多，请%s后再试，或联系管理员解锁", "Too many wrong passwords; try again in %s, or ask an administrator to lift the lock")

	Internal    = define(http.StatusInternalServerError, "INTERNAL_ERROR", "服务器出了点问题，请稍后再试", "Something went wrong on our side; try again shortly")
	Cloud       = define(http.StatusBadGateway, "UCLOUD_API_ERROR", "%s", "%s")
	NoGPU       = define(http.StatusServiceUnavailable, "GPU_UNAVAILABLE", "%s", "%s")
	NoAddress   = define(http.StatusServiceUnavailable, "NO_ADDRESS", "云服务暂未给出这台云电脑的地址，请稍后再试", "The cloud gives no address for the PC at present; try again shortly")
	Unavailable = define(http.StatusServiceUnavailable, "SERVICE_UNAVAILABLE", "系统维护中，请稍后重试", "The service is under maintenance; try again shortly")
)

// Field refuses one input, naming it and the cause.
func Field(name string, cause i18n.Text) *Error {
	e := InvalidParameter.With(name, cause)
	e.Input = name
	e.Problem = cause
	return e
}

// InField turns a userinput.Problem into the refusal of the named input. It returns any other error, or nil, as it is.
func InField(name string, err error) error {
	if problem, isProblem := errors.AsType[userinput.Problem](err); isProblem {
		return Field(name, problem.Text)
	}
	return err
}

// Busy refuses work for which there is no room at present, with a message that says which.
func Busy(message i18n.Text) *Error {
	e := RateLimited.After(5 * time.Second)
	e.Message = message
	return e
}

// BalanceTooHigh refuses an input that would take a balance past money.Max.
func BalanceTooHigh(field string) *Error {
	return Field(field, i18n.T("余额将超过上限%s元", "would take the balance past its limit of ¥%s").With(money.Max))
}

// CostTooHigh refuses an input that would cost more than money.Max.
func CostTooHigh(field string) *Error {
	return Field(field, i18n.T("费用将超过上限%s元", "would cost more than the limit of ¥%s").With(money.Max))
}

// Shortfall refuses for lack of funds, with both figures.
func Shortfall(current, required money.Amount) *Error {
	e := InsufficientBalance.With(current, required)
	e.Data = map[string]money.Amount{"current_balance": current, "required_balance": required}
	return e
}
