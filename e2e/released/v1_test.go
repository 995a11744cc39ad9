// Code generated from release v1 by TestRecordGoNames. DO NOT EDIT.

package released

import (
	activities "cloudpc/activities"
	apiserver "cloudpc/apiserver"
	billing "cloudpc/internal/billing"
	compshare "cloudpc/internal/compshare"
	config "cloudpc/internal/config"
	fault "cloudpc/internal/fault"
	gateway "cloudpc/internal/gateway"
	i18n "cloudpc/internal/i18n"
	instant "cloudpc/internal/instant"
	lifecycle "cloudpc/internal/lifecycle"
	metering "cloudpc/internal/metering"
	money "cloudpc/internal/money"
	schema "cloudpc/schema"
	store "cloudpc/store"
	web "cloudpc/web"
	worker "cloudpc/worker"
	workflows "cloudpc/workflows"
	context "context"
	sql "database/sql"
	prometheus "github.com/prometheus/client_golang/prometheus"
	assert "github.com/stretchr/testify/assert"
	v1 "go.temporal.io/api/enums/v1"
	client "go.temporal.io/sdk/client"
	temporal "go.temporal.io/sdk/temporal"
	workflow "go.temporal.io/sdk/workflow"
	http "net/http"
	testing "testing"
	time "time"
)

func TestConstantsOf_v1(t *testing.T) {
	assert.Equal(t, time.Duration(6000000000), activities.HeartbeatTimeout, "activities.HeartbeatTimeout")
	assert.Equal(t, store.DeliveryStatus("failed"), store.Abandoned, "store.Abandoned")
	assert.Equal(t, store.Role("admin"), store.Admin, "store.Admin")
	assert.Equal(t, store.Channel("alert_webhook"), store.AlertWebhook, "store.AlertWebhook")
	assert.Equal(t, store.Role("analyst"), store.Analyst, "store.Analyst")
	assert.Equal(t, store.Span("day"), store.ByDay, "store.ByDay")
	assert.Equal(t, store.Span("month"), store.ByMonth, "store.ByMonth")
	assert.Equal(t, store.Span("week"), store.ByWeek, "store.ByWeek")
	assert.Equal(t, store.DifferenceKind("credited_late"), store.CreditedLate, "store.CreditedLate")
	assert.Equal(t, store.Realm("user"), store.Customer, "store.Customer")
	assert.Equal(t, store.Realm("customer_key"), store.CustomerKey, "store.CustomerKey")
	assert.Equal(t, store.ChangeType("deduct"), store.Deduct, "store.Deduct")
	assert.Equal(t, store.DeliveryStatus("sent"), store.Delivered, "store.Delivered")
	assert.Equal(t, int64(0), store.Disabled, "store.Disabled")
	assert.Equal(t, int64(1), store.Enabled, "store.Enabled")
	assert.Equal(t, store.Role("finance"), store.Finance, "store.Finance")
	assert.Equal(t, store.InvoiceStatus("cancelled"), store.InvoiceCancelled, "store.InvoiceCancelled")
	assert.Equal(t, store.InvoiceStatus("issued"), store.InvoiceIssued, "store.InvoiceIssued")
	assert.Equal(t, store.InvoiceStatus("pending"), store.InvoicePending, "store.InvoicePending")
	assert.Equal(t, store.InvoiceStatus("rejected"), store.InvoiceRejected, "store.InvoiceRejected")
	assert.Equal(t, store.InvoiceStatus("void"), store.InvoiceVoid, "store.InvoiceVoid")
	assert.Equal(t, store.Channel("mail"), store.Mail, "store.Mail")
	assert.Equal(t, store.ChangeType("node_credit"), store.NodeCredit, "store.NodeCredit")
	assert.Equal(t, store.Realm("node_key"), store.NodeKey, "store.NodeKey")
	assert.Equal(t, store.Tier("normal"), store.Normal, "store.Normal")
	assert.Equal(t, store.DifferenceKind("not_in_books"), store.NotInBooks, "store.NotInBooks")
	assert.Equal(t, store.DifferenceKind("not_on_bill"), store.NotOnBill, "store.NotOnBill")
	assert.Equal(t, store.Channel("notice_webhook"), store.NoticeWebhook, "store.NoticeWebhook")
	assert.Equal(t, store.Realm("operator"), store.Operator, "store.Operator")
	assert.Equal(t, store.OrderStatus("cancelled"), store.OrderCancelled, "store.OrderCancelled")
	assert.Equal(t, store.OrderStatus("expired"), store.OrderExpired, "store.OrderExpired")
	assert.Equal(t, store.OrderStatus("failed"), store.OrderFailed, "store.OrderFailed")
	assert.Equal(t, store.OrderStatus("paid"), store.OrderPaid, "store.OrderPaid")
	assert.Equal(t, store.OrderStatus("pending"), store.OrderPending, "store.OrderPending")
	assert.Equal(t, store.DifferenceKind("other_amount"), store.OtherAmount, "store.OtherAmount")
	assert.Equal(t, store.ChangeType("payout"), store.Payout, "store.Payout")
	assert.Equal(t, store.ChangeType("recharge"), store.Recharge, "store.Recharge")
	assert.Equal(t, store.ChangeType("refund"), store.Refund, "store.Refund")
	assert.Equal(t, store.RefundStatus("by_hand"), store.RefundByHand, "store.RefundByHand")
	assert.Equal(t, store.RefundStatus("cancelled"), store.RefundCancelled, "store.RefundCancelled")
	assert.Equal(t, store.RefundStatus("failed"), store.RefundFailed, "store.RefundFailed")
	assert.Equal(t, store.RefundStatus("paid"), store.RefundPaid, "store.RefundPaid")
	assert.Equal(t, store.RefundStatus("partly_paid"), store.RefundPartlyPaid, "store.RefundPartlyPaid")
	assert.Equal(t, store.RefundStatus("pending"), store.RefundPending, "store.RefundPending")
	assert.Equal(t, store.RefundStatus("processing"), store.RefundProcessing, "store.RefundProcessing")
	assert.Equal(t, store.RefundStatus("rejected"), store.RefundRejected, "store.RefundRejected")
	assert.Equal(t, store.RefundStatus("stuck"), store.RefundStuck, "store.RefundStuck")
	assert.Equal(t, store.RefundStatus("unknown"), store.RefundUnknown, "store.RefundUnknown")
	assert.Equal(t, store.Realm("service_key"), store.ServiceKey, "store.ServiceKey")
	assert.Equal(t, store.Realm("admin"), store.Staff, "store.Staff")
	assert.Equal(t, store.Role("super_admin"), store.SuperAdmin, "store.SuperAdmin")
	assert.Equal(t, store.Realm("system"), store.System, "store.System")
	assert.Equal(t, time.Duration(60000000000), store.TicketLife, "store.TicketLife")
	assert.Equal(t, store.Tier("trial"), store.Trial, "store.Trial")
	assert.Equal(t, store.DeliveryStatus("pending"), store.Undelivered, "store.Undelivered")
	assert.Equal(t, store.Tier("vip"), store.VIP, "store.VIP")
	assert.Equal(t, string("wake"), store.WakeSignal, "store.WakeSignal")
	assert.Equal(t, string("force-stop"), workflows.ForceStopSignal, "workflows.ForceStopSignal")
	assert.Equal(t, string("state"), workflows.StateQuery, "workflows.StateQuery")
	assert.Equal(t, string("cloudpc"), workflows.TaskQueue, "workflows.TaskQueue")
}

func _() {
	var v activities.Activities
	_ = &v
	var _ **compshare.Client = &v.Cloud
	var _ **config.Config = &v.Config
	var _ *gateway.Set = &v.Gateways
	var _ *func(context.Context) error = &v.RestoreWorkflows
	var _ **store.Store = &v.Store
	_ = activities.Activities{Cloud: v.Cloud, Config: v.Config, Gateways: v.Gateways, RestoreWorkflows: v.RestoreWorkflows, Store: v.Store}
	var _ func(context.Context) error = v.AppUpkeep
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.ArmDeadman
	var _ func(context.Context) (int64, error) = v.Audit
	var _ func(context.Context, int64) (store.OrderWatch, error) = v.CheckOrder
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.CreateMachine
	var _ func(context.Context) error = v.DailyReport
	var _ func(context.Context, int64) error = v.Deliver
	var _ func(context.Context, int64) (time.Duration, error) = v.ExpireAppSession
	var _ func(context.Context) error = v.FinanceReports
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.KeepMachineAlive
	var _ func(context.Context, int64) (store.Step, error) = v.LookAtMachine
	var _ func(context.Context) error = v.PayOffDebts
	var _ func(context.Context, int64) (int, error) = v.PayRefund
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.RebootMachine
	var _ func(context.Context) (int64, error) = v.Reconcile
	var _ func(context.Context, int64) error = v.RecordForceStop
	var _ func(context.Context, string, bool) error = v.RecordJob
	var _ func(context.Context) error = v.Retention
	var _ func(context.Context) error = v.ReviewTiers
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.SetPassword
	var _ func(context.Context, int64) (store.Snapshot, error) = v.Settle
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.StartMachine
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.StopMachine
	var _ func(context.Context) (activities.Swept, error) = v.Sweep
	var _ func(context.Context, store.Step) (activities.Sent, error) = v.TerminateMachine
}

const _ = activities.HeartbeatTimeout

func _() {
	var v activities.Sent
	_ = &v
	_ = (*string)(&v)
}

func _() {
	var v activities.Swept
	_ = &v
	var _ *int = &v.Listed
	var _ *int = &v.Orphans
	var _ *int = &v.Woken
	_ = activities.Swept{Listed: v.Listed, Orphans: v.Orphans, Woken: v.Woken}
}

func _() {
	var v apiserver.Console
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ **int64 = &v.CreatedBy
	var _ *string = &v.CreatedByName
	var _ *int64 = &v.ID
	var _ *instant.Instant = &v.LastLoginAt
	var _ *string = &v.LastLoginIP
	var _ *instant.Instant = &v.LockedUntil
	var _ *store.Member = &v.Member
	var _ *store.Role = &v.Role
	var _ *int64 = &v.Status
	var _ *string = &v.Username
	var _ *string = &v.WorkflowsURL
	_ = apiserver.Console{Member: v.Member, WorkflowsURL: v.WorkflowsURL}
}

func _() {
	var v apiserver.CustomerSignIn
	_ = &v
	var _ *int64 = &v.ExpiresIn
	var _ *string = &v.JWT
	var _ *apiserver.Token = &v.Token
	var _ *string = &v.Type
	var _ *store.Profile = &v.User
	_ = apiserver.CustomerSignIn{Token: v.Token, User: v.User}
}

func _() {
	var v apiserver.Health
	_ = &v
	var _ *bool = &v.Cloud
	var _ *bool = &v.Database
	var _ *string = &v.Status
	var _ *bool = &v.Temporal
	var _ *string = &v.Version
	_ = apiserver.Health{Cloud: v.Cloud, Database: v.Database, Status: v.Status, Temporal: v.Temporal, Version: v.Version}
}

var _ func(apiserver.Options) (*apiserver.Server, error) = apiserver.New
var _ *func() []byte = &apiserver.OpenAPI

func _() {
	var v apiserver.Options
	_ = &v
	var _ **config.Config = &v.Config
	var _ *gateway.Set = &v.Gateways
	var _ *func(context.Context) error = &v.PingTemporal
	var _ **store.Store = &v.Store
	var _ *string = &v.TemporalUI
	var _ *string = &v.Version
	var _ *http.Handler = &v.Web
	_ = apiserver.Options{Config: v.Config, Gateways: v.Gateways, PingTemporal: v.PingTemporal, Store: v.Store, TemporalUI: v.TemporalUI, Version: v.Version, Web: v.Web}
}

func _() {
	var v apiserver.Order
	_ = &v
	var _ *int64 = &v.ContainerID
	var _ *int64 = &v.EstimatedTime
	var _ *int64 = &v.ID
	var _ *lifecycle.Status = &v.Status
	_ = apiserver.Order{ContainerID: v.ContainerID, EstimatedTime: v.EstimatedTime, ID: v.ID, Status: v.Status}
}

func _() {
	var v apiserver.Page[string]
	_ = &v
	var _ *[]string = &v.Items
	var _ *int64 = &v.Page
	var _ *int64 = &v.Size
	var _ *int64 = &v.Total
	_ = apiserver.Page[string]{Items: v.Items, Page: v.Page, Size: v.Size, Total: v.Total}
}

func _() {
	var v apiserver.PriceChange
	_ = &v
	var _ *int64 = &v.Affected
	var _ *instant.Instant = &v.At
	var _ *money.Amount = &v.New
	var _ *money.Amount = &v.Old
	_ = apiserver.PriceChange{Affected: v.Affected, At: v.At, New: v.New, Old: v.Old}
}

func _() {
	var v apiserver.Server
	_ = &v
	var _ **config.Config = &v.Config
	var _ *gateway.Set = &v.Gateways
	var _ *http.Handler = &v.Handler
	var _ *apiserver.Options = &v.Options
	var _ *func(context.Context) error = &v.PingTemporal
	var _ **store.Store = &v.Store
	var _ *string = &v.TemporalUI
	var _ *string = &v.Version
	var _ *http.Handler = &v.Web
	_ = apiserver.Server{Handler: v.Handler, Options: v.Options}
	var _ func(http.ResponseWriter, *http.Request) = v.ServeHTTP
	_ = apiserver.Server.ServeHTTP
	var _ func() *http.Server = v.HTTPServer
}

func _() {
	var v apiserver.Site
	_ = &v
	var _ *bool = &v.Demo
	var _ *bool = &v.SelfRegistration
	var _ *string = &v.SupportContact
	var _ *string = &v.TimeZone
	var _ *string = &v.Version
	_ = apiserver.Site{Demo: v.Demo, SelfRegistration: v.SelfRegistration, SupportContact: v.SupportContact, TimeZone: v.TimeZone, Version: v.Version}
}

func _() {
	var v apiserver.StaffSignIn
	_ = &v
	var _ *store.Member = &v.Admin
	var _ *int64 = &v.ExpiresIn
	var _ *string = &v.JWT
	var _ *apiserver.Token = &v.Token
	var _ *string = &v.Type
	_ = apiserver.StaffSignIn{Admin: v.Admin, Token: v.Token}
}

func _() {
	var v apiserver.SummedPage[string, string]
	_ = &v
	var _ *[]string = &v.Items
	var _ *apiserver.Page[string] = &v.Page
	var _ *int64 = &v.Size
	var _ *string = &v.Summary
	var _ *int64 = &v.Total
	_ = apiserver.SummedPage[string, string]{Page: v.Page, Summary: v.Summary}
}

func _() {
	var v apiserver.Ticket
	_ = &v
	var _ *int64 = &v.ExpiresIn
	var _ *string = &v.Ticket
	var _ *string = &v.URL
	_ = apiserver.Ticket{ExpiresIn: v.ExpiresIn, Ticket: v.Ticket, URL: v.URL}
}

func _() {
	var v apiserver.Token
	_ = &v
	var _ *int64 = &v.ExpiresIn
	var _ *string = &v.JWT
	var _ *string = &v.Type
	_ = apiserver.Token{ExpiresIn: v.ExpiresIn, JWT: v.JWT, Type: v.Type}
}

var _ func(context.Context, *sql.DB, bool) error = schema.Migrate

func _() {
	var v store.APIKey
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Hash
	var _ *int64 = &v.ID
	var _ *store.Realm = &v.Kind
	var _ *string = &v.Name
	var _ *int64 = &v.OwnerID
	var _ *string = &v.Prefix
	_ = store.APIKey{CreatedAt: v.CreatedAt, Hash: v.Hash, ID: v.ID, Kind: v.Kind, Name: v.Name, OwnerID: v.OwnerID, Prefix: v.Prefix}
}

const _ = store.Abandoned

func _() {
	var v store.Activity
	_ = &v
	var _ *money.Amount = &v.Income
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.NewContainers
	var _ *int64 = &v.NewUsers
	_ = store.Activity{Income: v.Income, Minutes: v.Minutes, NewContainers: v.NewContainers, NewUsers: v.NewUsers}
}

const _ = store.Admin

func _() {
	var v store.AdminLog
	_ = &v
	var _ *string = &v.Action
	var _ *int64 = &v.AdminID
	var _ *string = &v.AdminName
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Description
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *string = &v.MAC
	var _ *store.Document = &v.New
	var _ *store.Document = &v.Old
	var _ *int64 = &v.TargetID
	var _ *string = &v.TargetType
	_ = store.AdminLog{Action: v.Action, AdminID: v.AdminID, AdminName: v.AdminName, CreatedAt: v.CreatedAt, Description: v.Description, ID: v.ID, IP: v.IP, MAC: v.MAC, New: v.New, Old: v.Old, TargetID: v.TargetID, TargetType: v.TargetType}
}

func _() {
	var v store.AdminLogFilter
	_ = &v
	var _ *string = &v.Action
	var _ *int64 = &v.AdminID
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *int64 = &v.TargetID
	var _ *string = &v.TargetType
	_ = store.AdminLogFilter{Action: v.Action, AdminID: v.AdminID, Period: v.Period, TargetID: v.TargetID, TargetType: v.TargetType}
	var _ func() error = v.Check
	_ = store.AdminLogFilter.Check
}

func _() {
	var v store.Adoption
	_ = &v
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	var _ *int64 = &v.UserID
	_ = store.Adoption{Target: v.Target, UserID: v.UserID}
}

func _() {
	var v store.Alert
	_ = &v
	var _ *instant.Instant = &v.AcknowledgedAt
	var _ *string = &v.AcknowledgedBy
	var _ *int64 = &v.ContainerID
	var _ *string = &v.Content
	var _ *string = &v.ContentEN
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Kind
	var _ *instant.Instant = &v.ResolvedAt
	var _ *string = &v.Title
	var _ *string = &v.TitleEN
	var _ *int64 = &v.UserID
	var _ *store.Wording = &v.Wording
	_ = store.Alert{AcknowledgedAt: v.AcknowledgedAt, AcknowledgedBy: v.AcknowledgedBy, ContainerID: v.ContainerID, ID: v.ID, ResolvedAt: v.ResolvedAt, UserID: v.UserID, Wording: v.Wording}
}

func _() {
	var v store.AlertFilter
	_ = &v
	var _ **bool = &v.Acknowledged
	var _ *instant.Day = &v.EndDate
	var _ *string = &v.Kind
	var _ *store.Period = &v.Period
	var _ **bool = &v.Resolved
	var _ *instant.Day = &v.StartDate
	_ = store.AlertFilter{Acknowledged: v.Acknowledged, Kind: v.Kind, Period: v.Period, Resolved: v.Resolved}
	var _ func() error = v.Check
	_ = store.AlertFilter.Check
}

const _ = store.AlertWebhook
const _ = store.Analyst

func _() {
	var v store.Announcement
	_ = &v
	var _ *string = &v.AdminName
	var _ *string = &v.Content
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Title
	_ = store.Announcement{AdminName: v.AdminName, Content: v.Content, CreatedAt: v.CreatedAt, ID: v.ID, Title: v.Title}
}

func _() {
	var v store.App
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Description
	var _ *bool = &v.Enabled
	var _ *money.Amount = &v.FreeDaily
	var _ *int64 = &v.ID
	var _ *money.Amount = &v.InputPrice
	var _ *metering.Limits = &v.Limits
	var _ *int64 = &v.MaxSeats
	var _ *int64 = &v.MinSeats
	var _ *money.Amount = &v.Multiplier
	var _ *string = &v.Name
	var _ *money.Amount = &v.NodeReward
	var _ *bool = &v.OpenToAll
	var _ *money.Amount = &v.OutputPrice
	var _ *int64 = &v.OverdraftMinutes
	var _ *int64 = &v.PerAddress
	var _ *int64 = &v.PerCustomer
	var _ *metering.Price = &v.Price
	var _ *metering.Pricing = &v.Pricing
	var _ *metering.Rule = &v.Rule
	var _ *int64 = &v.TimeoutMinutes
	var _ *money.Amount = &v.UnitPrice
	_ = store.App{CreatedAt: v.CreatedAt, Description: v.Description, Enabled: v.Enabled, ID: v.ID, Limits: v.Limits, Name: v.Name, NodeReward: v.NodeReward, OpenToAll: v.OpenToAll, OverdraftMinutes: v.OverdraftMinutes, Rule: v.Rule, TimeoutMinutes: v.TimeoutMinutes}
	var _ func() error = v.Check
	_ = store.App.Check
	var _ func(metering.Quantity) (money.Amount, error) = v.Cost
	_ = store.App.Cost
	var _ func(money.Amount) money.Amount = v.FreeLeft
	_ = store.App.FreeLeft
	var _ func() i18n.Text = v.Text
	_ = store.App.Text
}

func _() {
	var v store.AppApproval
	_ = &v
	var _ *store.AppVerdict = &v.AppVerdict
	var _ *string = &v.ExpiresAt
	var _ *int64 = &v.ID
	var _ *string = &v.Note
	var _ *store.Target = &v.Target
	var _ *store.Term = &v.Term
	_ = store.AppApproval{AppVerdict: v.AppVerdict, Term: v.Term}
}

func _() {
	var v store.AppChange
	_ = &v
	var _ *store.AppTerms = &v.AppTerms
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ **money.Amount = &v.FreeDaily
	var _ *int64 = &v.ID
	var _ **money.Amount = &v.InputPrice
	var _ **int64 = &v.MaxSeats
	var _ **int64 = &v.MinSeats
	var _ **money.Amount = &v.Multiplier
	var _ **string = &v.Name
	var _ **money.Amount = &v.NodeReward
	var _ **bool = &v.OpenToAll
	var _ **money.Amount = &v.OutputPrice
	var _ **int64 = &v.OverdraftMinutes
	var _ **int64 = &v.PerAddress
	var _ **int64 = &v.PerCustomer
	var _ **metering.Pricing = &v.Pricing
	var _ *store.Target = &v.Target
	var _ **int64 = &v.TimeoutMinutes
	var _ **money.Amount = &v.UnitPrice
	_ = store.AppChange{AppTerms: v.AppTerms, Name: v.Name, Pricing: v.Pricing, Target: v.Target}
}

func _() {
	var v store.AppFilter
	_ = &v
	var _ **bool = &v.Enabled
	var _ *string = &v.Keyword
	var _ *metering.Pricing = &v.Pricing
	_ = store.AppFilter{Enabled: v.Enabled, Keyword: v.Keyword, Pricing: v.Pricing}
}

func _() {
	var v store.AppRequest
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.AppName
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.DecidedAt
	var _ *string = &v.DecidedBy
	var _ *int64 = &v.ID
	var _ *string = &v.Note
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *string = &v.Reason
	var _ *store.AppRequestStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.AppRequest{AppID: v.AppID, AppName: v.AppName, CreatedAt: v.CreatedAt, DecidedAt: v.DecidedAt, DecidedBy: v.DecidedBy, ID: v.ID, Note: v.Note, Owner: v.Owner, Reason: v.Reason, Status: v.Status}
}

func _() {
	var v store.AppRequestFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *store.AppRequestStatus = &v.Status
	_ = store.AppRequestFilter{AppID: v.AppID, Status: v.Status}
}

func _() {
	var v store.AppRequestStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.AppRequestStatus.Values
}

func _() {
	var v store.AppSession
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Instant = &v.EndedAt
	var _ *instant.Instant = &v.ExpiresAt
	var _ *string = &v.Fingerprint
	var _ *int64 = &v.ID
	var _ *int64 = &v.Minutes
	var _ *instant.Instant = &v.OpenedAt
	var _ *instant.Instant = &v.ReportedAt
	var _ *string = &v.RequestID
	var _ *store.AppSessionStatus = &v.Status
	var _ *money.Amount = &v.UnitPrice
	_ = store.AppSession{AppID: v.AppID, EndedAt: v.EndedAt, ExpiresAt: v.ExpiresAt, Fingerprint: v.Fingerprint, ID: v.ID, Minutes: v.Minutes, OpenedAt: v.OpenedAt, ReportedAt: v.ReportedAt, RequestID: v.RequestID, Status: v.Status, UnitPrice: v.UnitPrice}
}

func _() {
	var v store.AppSessionDetail
	_ = &v
	var _ *int64 = &v.AppID
	var _ *store.AppSession = &v.AppSession
	var _ *instant.Instant = &v.EndedAt
	var _ *instant.Instant = &v.ExpiresAt
	var _ *string = &v.Fingerprint
	var _ *int64 = &v.ID
	var _ *int64 = &v.Minutes
	var _ *instant.Instant = &v.OpenedAt
	var _ *instant.Instant = &v.ReportedAt
	var _ *string = &v.RequestID
	var _ *[]store.Settlement = &v.Settlements
	var _ *store.AppSessionStatus = &v.Status
	var _ *money.Amount = &v.UnitPrice
	var _ *[]int64 = &v.UserIDs
	_ = store.AppSessionDetail{AppSession: v.AppSession, Settlements: v.Settlements, UserIDs: v.UserIDs}
}

func _() {
	var v store.AppSessionFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.AppSessionStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.AppSessionFilter{AppID: v.AppID, Period: v.Period, Status: v.Status, UserID: v.UserID}
	var _ func() error = v.Check
	_ = store.AppSessionFilter.Check
}

func _() {
	var v store.AppSessionReport
	_ = &v
	var _ *int64 = &v.ID
	var _ **int64 = &v.Minutes
	var _ *store.Target = &v.Target
	var _ *[]int64 = &v.UserIDs
	_ = store.AppSessionReport{Minutes: v.Minutes, Target: v.Target, UserIDs: v.UserIDs}
	var _ func() error = v.Check
	_ = store.AppSessionReport.Check
}

func _() {
	var v store.AppSessionStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.AppSessionStatus.Values
}

var _ *store.WorkKind = &store.AppSessionWork

func _() {
	var v store.AppSite
	_ = &v
	var _ *string = &v.Address
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.DeletedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Name
	var _ *int64 = &v.UserID
	_ = store.AppSite{Address: v.Address, CreatedAt: v.CreatedAt, DeletedAt: v.DeletedAt, ID: v.ID, Name: v.Name, UserID: v.UserID}
}

func _() {
	var v store.AppTerms
	_ = &v
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ **money.Amount = &v.FreeDaily
	var _ **money.Amount = &v.InputPrice
	var _ **int64 = &v.MaxSeats
	var _ **int64 = &v.MinSeats
	var _ **money.Amount = &v.Multiplier
	var _ **money.Amount = &v.NodeReward
	var _ **bool = &v.OpenToAll
	var _ **money.Amount = &v.OutputPrice
	var _ **int64 = &v.OverdraftMinutes
	var _ **int64 = &v.PerAddress
	var _ **int64 = &v.PerCustomer
	var _ **int64 = &v.TimeoutMinutes
	var _ **money.Amount = &v.UnitPrice
	_ = store.AppTerms{Description: v.Description, Enabled: v.Enabled, FreeDaily: v.FreeDaily, InputPrice: v.InputPrice, MaxSeats: v.MaxSeats, MinSeats: v.MinSeats, Multiplier: v.Multiplier, NodeReward: v.NodeReward, OpenToAll: v.OpenToAll, OutputPrice: v.OutputPrice, OverdraftMinutes: v.OverdraftMinutes, PerAddress: v.PerAddress, PerCustomer: v.PerCustomer, TimeoutMinutes: v.TimeoutMinutes, UnitPrice: v.UnitPrice}
}

func _() {
	var v store.AppVerdict
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.Note
	var _ *store.Target = &v.Target
	_ = store.AppVerdict{Note: v.Note, Target: v.Target}
}

func _() {
	var v store.Approval
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.Note
	var _ *store.Target = &v.Target
	_ = store.Approval{Note: v.Note, Target: v.Target}
}

func _() {
	var v store.Attachment
	_ = &v
	var _ *string = &v.File
	var _ *int64 = &v.ID
	var _ *string = &v.OfficialNo
	var _ *store.Target = &v.Target
	_ = store.Attachment{File: v.File, OfficialNo: v.OfficialNo, Target: v.Target}
}

func _() {
	var v store.AttemptFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Day = &v.EndDate
	var _ *string = &v.IP
	var _ *store.Period = &v.Period
	var _ *string = &v.Result
	var _ *instant.Day = &v.StartDate
	_ = store.AttemptFilter{AppID: v.AppID, IP: v.IP, Period: v.Period, Result: v.Result}
	var _ func() error = v.Check
	_ = store.AttemptFilter.Check
}

func _() {
	var v store.Audit
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.Entries
	var _ *[]store.Finding = &v.Findings
	var _ *int64 = &v.ID
	var _ *int64 = &v.Problems
	var _ *string = &v.Stored
	var _ *int64 = &v.Wallets
	_ = store.Audit{CreatedAt: v.CreatedAt, Entries: v.Entries, Findings: v.Findings, ID: v.ID, Problems: v.Problems, Stored: v.Stored, Wallets: v.Wallets}
}

func _() {
	var v store.BalanceChange
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *string = &v.Description
	var _ *int64 = &v.ID
	var _ *bool = &v.PaidOffline
	var _ *store.CreditType = &v.TakesBack
	var _ *store.Target = &v.Target
	var _ *store.Direction = &v.Type
	_ = store.BalanceChange{Amount: v.Amount, Description: v.Description, PaidOffline: v.PaidOffline, TakesBack: v.TakesBack, Target: v.Target, Type: v.Type}
	var _ func() error = v.Check
	_ = store.BalanceChange.Check
}

func _() {
	var v store.BalanceChanged
	_ = &v
	var _ *money.Amount = &v.After
	var _ *money.Amount = &v.Before
	var _ *money.Amount = &v.Change
	var _ *int64 = &v.ID
	var _ *int64 = &v.OperationID
	var _ *int64 = &v.UserID
	_ = store.BalanceChanged{After: v.After, Before: v.Before, Change: v.Change, ID: v.ID, OperationID: v.OperationID, UserID: v.UserID}
}

func _() {
	var v store.BalanceFilter
	_ = &v
	var _ *store.ChangeType = &v.ChangeType
	var _ *instant.Day = &v.EndDate
	var _ *int64 = &v.OperatorID
	var _ *store.Realm = &v.OperatorType
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.BalanceFilter{ChangeType: v.ChangeType, OperatorID: v.OperatorID, OperatorType: v.OperatorType, Period: v.Period}
	var _ func() error = v.Check
	_ = store.BalanceFilter.Check
}

func _() {
	var v store.BalanceLog
	_ = &v
	var _ *money.Amount = &v.After
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Before
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *store.ChangeType = &v.ChangeType
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Description
	var _ *int64 = &v.ID
	var _ *store.Kind = &v.Kind
	var _ *instant.Instant = &v.OccurredAt
	var _ *int64 = &v.OperatorID
	var _ *string = &v.OperatorName
	var _ *store.Realm = &v.OperatorType
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *int64 = &v.SessionID
	var _ *int64 = &v.UserID
	_ = store.BalanceLog{After: v.After, Amount: v.Amount, Before: v.Before, Bonus: v.Bonus, Cash: v.Cash, ChangeType: v.ChangeType, CreatedAt: v.CreatedAt, Description: v.Description, ID: v.ID, Kind: v.Kind, OccurredAt: v.OccurredAt, OperatorID: v.OperatorID, OperatorName: v.OperatorName, OperatorType: v.OperatorType, Owner: v.Owner, SessionID: v.SessionID}
}

func _() {
	var v store.Bill
	_ = &v
	var _ *string = &v.CompanyName
	var _ *int64 = &v.ContainerID
	var _ *money.Amount = &v.Cost
	var _ *lifecycle.Cause = &v.EndReason
	var _ *string = &v.EndReasonText
	var _ *instant.Instant = &v.EndedAt
	var _ *int64 = &v.ID
	var _ *int64 = &v.Minutes
	var _ *string = &v.Name
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *money.Amount = &v.Price
	var _ *int64 = &v.RefundedMinutes
	var _ *instant.Instant = &v.StartedAt
	var _ *int64 = &v.UserID
	_ = store.Bill{ContainerID: v.ContainerID, Cost: v.Cost, EndReason: v.EndReason, EndReasonText: v.EndReasonText, EndedAt: v.EndedAt, ID: v.ID, Minutes: v.Minutes, Name: v.Name, Owner: v.Owner, Price: v.Price, RefundedMinutes: v.RefundedMinutes, StartedAt: v.StartedAt}
}

func _() {
	var v store.BindingOrder
	_ = &v
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	var _ *[]int64 = &v.UserIDs
	_ = store.BindingOrder{Target: v.Target, UserIDs: v.UserIDs}
	var _ func() error = v.Check
	_ = store.BindingOrder.Check
}

func _() {
	var v store.BindingRef
	_ = &v
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	var _ *int64 = &v.UserID
	_ = store.BindingRef{Target: v.Target, UserID: v.UserID}
}

func _() {
	var v store.BoundCustomer
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *int64 = &v.ID
	var _ *store.Language = &v.Language
	var _ *string = &v.Name
	var _ *int64 = &v.UserID
	_ = store.BoundCustomer{Balance: v.Balance, ID: v.ID, Language: v.Language, Name: v.Name, UserID: v.UserID}
}

func _() {
	var v store.BoundCustomers
	_ = &v
	var _ *[]store.BoundCustomer = &v.Items
	_ = store.BoundCustomers{Items: v.Items}
}

func _() {
	var v store.BoundNode
	_ = &v
	var _ *instant.Instant = &v.BoundAt
	var _ *int64 = &v.ID
	var _ *string = &v.Name
	_ = store.BoundNode{BoundAt: v.BoundAt, ID: v.ID, Name: v.Name}
}

func _() {
	var v store.BulkStatus
	_ = &v
	var _ *int64 = &v.Status
	var _ *[]int64 = &v.UserIDs
	_ = store.BulkStatus{Status: v.Status, UserIDs: v.UserIDs}
}

func _() {
	var v store.BusinessOverview
	_ = &v
	var _ **store.Percent = &v.Growth
	var _ *money.Amount = &v.Net
	var _ *int64 = &v.Orders
	var _ *int64 = &v.RefundOrders
	var _ *money.Amount = &v.Refunds
	var _ *money.Amount = &v.Revenue
	_ = store.BusinessOverview{Growth: v.Growth, Net: v.Net, Orders: v.Orders, RefundOrders: v.RefundOrders, Refunds: v.Refunds, Revenue: v.Revenue}
}

const _ = store.ByDay
const _ = store.ByMonth
const _ = store.ByWeek

func _() {
	var v store.Caller
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *string = &v.Name
	var _ *store.Once = &v.Once
	var _ *store.Realm = &v.Realm
	var _ *string = &v.RequestID
	var _ *store.Role = &v.Role
	var _ *string = &v.TokenID
	var _ *string = &v.UserAgent
	_ = store.Caller{ID: v.ID, IP: v.IP, Name: v.Name, Once: v.Once, Realm: v.Realm, RequestID: v.RequestID, Role: v.Role, TokenID: v.TokenID, UserAgent: v.UserAgent}
}

func _() {
	var v store.Chain
	_ = &v
	var _ *string = &v.ArchivedMAC
	var _ *string = &v.ArchivedSeal
	var _ *int64 = &v.ArchivedSeq
	var _ *string = &v.MAC
	var _ *string = &v.Seal
	var _ *int64 = &v.Seq
	_ = store.Chain{ArchivedMAC: v.ArchivedMAC, ArchivedSeal: v.ArchivedSeal, ArchivedSeq: v.ArchivedSeq, MAC: v.MAC, Seal: v.Seal, Seq: v.Seq}
}

func _() {
	var v store.ChangeType
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.ChangeType.Values
}

func _() {
	var v store.Channel
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Channel.Values
}

func _() {
	var v store.Channels
	_ = &v
	var _ *[]string = &v.AlertEmails
	var _ *bool = &v.AlertWebhook
	var _ *bool = &v.Mail
	var _ *bool = &v.NoticeWebhook
	_ = store.Channels{AlertEmails: v.AlertEmails, AlertWebhook: v.AlertWebhook, Mail: v.Mail, NoticeWebhook: v.NoticeWebhook}
}

func _() {
	var v store.Charge
	_ = &v
	var _ *money.Amount = &v.After
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Before
	var _ *string = &v.CompanyName
	var _ *int64 = &v.ContainerID
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *instant.Instant = &v.Minute
	var _ *int64 = &v.MinuteIndex
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *money.Amount = &v.Price
	var _ *bool = &v.Refunded
	var _ *int64 = &v.SessionID
	var _ *int64 = &v.UserID
	_ = store.Charge{After: v.After, Amount: v.Amount, Before: v.Before, ContainerID: v.ContainerID, CreatedAt: v.CreatedAt, ID: v.ID, Minute: v.Minute, MinuteIndex: v.MinuteIndex, Owner: v.Owner, Price: v.Price, Refunded: v.Refunded, SessionID: v.SessionID}
}

func _() {
	var v store.ChargeFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *int64 = &v.SessionID
	var _ *instant.Day = &v.StartDate
	_ = store.ChargeFilter{Period: v.Period, SessionID: v.SessionID}
	var _ func() error = v.Check
	_ = store.ChargeFilter.Check
}

func _() {
	var v store.ChargeSummary
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.Minutes
	var _ *money.Amount = &v.RefundedAmount
	var _ *int64 = &v.RefundedMinutes
	_ = store.ChargeSummary{Amount: v.Amount, Minutes: v.Minutes, RefundedAmount: v.RefundedAmount, RefundedMinutes: v.RefundedMinutes}
}

func _() {
	var v store.Charts
	_ = &v
	var _ *[]store.DayCost = &v.Income
	var _ *map[lifecycle.Status]int64 = &v.Status
	var _ *[]store.Growth = &v.UserGrowth
	_ = store.Charts{Income: v.Income, Status: v.Status, UserGrowth: v.UserGrowth}
}

func _() {
	var v store.Closing
	_ = &v
	var _ *string = &v.Password
	_ = store.Closing{Password: v.Password}
}

func _() {
	var v store.CloudRates
	_ = &v
	var _ *money.Amount = &v.Daily
	var _ *money.Amount = &v.Hourly
	_ = store.CloudRates{Daily: v.Daily, Hourly: v.Hourly}
}

func _() {
	var v store.Command
	_ = &v
	var _ *lifecycle.Command = &v.Action
	var _ *int64 = &v.ContainerID
	var _ *instant.Instant = &v.CreatedAt
	var _ *lifecycle.Cause = &v.ErrorCode
	var _ *instant.Instant = &v.FinishedAt
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *string = &v.Note
	var _ *int64 = &v.OperatorID
	var _ *string = &v.OperatorName
	var _ *store.Realm = &v.OperatorType
	var _ *lifecycle.Cause = &v.Reason
	var _ *string = &v.RequestID
	var _ *int64 = &v.SessionID
	var _ *store.LogStatus = &v.Status
	var _ *string = &v.UserAgent
	_ = store.Command{Action: v.Action, ContainerID: v.ContainerID, CreatedAt: v.CreatedAt, ErrorCode: v.ErrorCode, FinishedAt: v.FinishedAt, ID: v.ID, IP: v.IP, Note: v.Note, OperatorID: v.OperatorID, OperatorName: v.OperatorName, OperatorType: v.OperatorType, Reason: v.Reason, RequestID: v.RequestID, SessionID: v.SessionID, Status: v.Status, UserAgent: v.UserAgent}
}

func _() {
	var v store.CommandFilter
	_ = &v
	var _ *lifecycle.Command = &v.Action
	var _ *int64 = &v.ContainerID
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.LogStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.CommandFilter{Action: v.Action, ContainerID: v.ContainerID, Period: v.Period, Status: v.Status, UserID: v.UserID}
	var _ func() error = v.Check
	_ = store.CommandFilter.Check
}

func _() {
	var v store.CommandRow
	_ = &v
	var _ *lifecycle.Command = &v.Action
	var _ *store.Command = &v.Command
	var _ *string = &v.CompanyName
	var _ *int64 = &v.ContainerID
	var _ *instant.Instant = &v.CreatedAt
	var _ *lifecycle.Cause = &v.ErrorCode
	var _ *string = &v.ErrorMessage
	var _ *instant.Instant = &v.FinishedAt
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *string = &v.Note
	var _ *int64 = &v.OperatorID
	var _ *string = &v.OperatorName
	var _ *store.Realm = &v.OperatorType
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *lifecycle.Cause = &v.Reason
	var _ *string = &v.ReasonText
	var _ *string = &v.RequestID
	var _ *int64 = &v.SessionID
	var _ *store.LogStatus = &v.Status
	var _ *string = &v.UserAgent
	var _ *int64 = &v.UserID
	_ = store.CommandRow{Command: v.Command, ErrorMessage: v.ErrorMessage, Owner: v.Owner, ReasonText: v.ReasonText}
}

func _() {
	var v store.Comparison
	_ = &v
	var _ *[]lifecycle.Machine = &v.Strays
	var _ *int = &v.Woken
	_ = store.Comparison{Strays: v.Strays, Woken: v.Woken}
}

func _() {
	var v store.Connection
	_ = &v
	var _ *string = &v.Host
	var _ *string = &v.Password
	var _ *int = &v.Port
	var _ *string = &v.Username
	_ = store.Connection{Host: v.Host, Password: v.Password, Port: v.Port, Username: v.Username}
}

func _() {
	var v store.Container
	_ = &v
	var _ *int64 = &v.CPUCores
	var _ *lifecycle.Cause = &v.Cause
	var _ *string = &v.CauseText
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.DeletedAt
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.ID
	var _ *int64 = &v.MemoryGB
	var _ *string = &v.Name
	var _ *money.Amount = &v.Price
	var _ *instant.Instant = &v.ReclaimAt
	var _ *instant.Instant = &v.StartedAt
	var _ *lifecycle.Status = &v.Status
	var _ *instant.Instant = &v.StoppedAt
	var _ *int64 = &v.StorageGB
	var _ *money.Amount = &v.TotalCost
	var _ *int64 = &v.TotalMinutes
	_ = store.Container{Cause: v.Cause, CauseText: v.CauseText, CreatedAt: v.CreatedAt, DeletedAt: v.DeletedAt, Hardware: v.Hardware, ID: v.ID, Name: v.Name, Price: v.Price, ReclaimAt: v.ReclaimAt, StartedAt: v.StartedAt, Status: v.Status, StoppedAt: v.StoppedAt, TotalCost: v.TotalCost, TotalMinutes: v.TotalMinutes}
}

func _() {
	var v store.Count
	_ = &v
	var _ *int64 = &v.Changed
	_ = store.Count{Changed: v.Changed}
}

func _() {
	var v store.CreditType
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.CreditType.Values
}

const _ = store.CreditedLate
const _ = store.Customer
const _ = store.CustomerKey

func _() {
	var v store.DailyCap
	_ = &v
	var _ *money.Amount = &v.Cap
	_ = store.DailyCap{Cap: v.Cap}
}

func _() {
	var v store.DailyReport
	_ = &v
	var _ *int64 = &v.ActiveUsers
	var _ *money.Amount = &v.CashIncome
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Day = &v.Date
	var _ *money.Amount = &v.Income
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.NewContainers
	var _ *int64 = &v.NewUsers
	var _ *money.Amount = &v.Recharged
	var _ *money.Amount = &v.Refunded
	_ = store.DailyReport{ActiveUsers: v.ActiveUsers, CashIncome: v.CashIncome, CreatedAt: v.CreatedAt, Date: v.Date, Income: v.Income, Minutes: v.Minutes, NewContainers: v.NewContainers, NewUsers: v.NewUsers, Recharged: v.Recharged, Refunded: v.Refunded}
}

func _() {
	var v store.Dashboard
	_ = &v
	var _ *store.Charts = &v.Charts
	var _ *store.Overview = &v.Overview
	var _ *store.RecentActivity = &v.Statistics
	_ = store.Dashboard{Charts: v.Charts, Overview: v.Overview, Statistics: v.Statistics}
}

func _() {
	var v store.DayCost
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *instant.Day = &v.Date
	var _ *int64 = &v.Minutes
	_ = store.DayCost{Amount: v.Amount, Date: v.Date, Minutes: v.Minutes}
}

const _ = store.Deduct

var _ func() store.Facts = store.DefaultFacts

func _() {
	var v store.Deletion
	_ = &v
	var _ *bool = &v.Confirm
	var _ *string = &v.Reason
	_ = store.Deletion{Confirm: v.Confirm, Reason: v.Reason}
}

const _ = store.Delivered

func _() {
	var v store.Delivery
	_ = &v
	var _ *int64 = &v.Attempts
	var _ *store.Channel = &v.Channel
	var _ *string = &v.Content
	var _ *string = &v.ContentEN
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Kind
	var _ *string = &v.LastError
	var _ *string = &v.Recipient
	var _ *store.DeliveryStatus = &v.Status
	var _ *string = &v.Title
	var _ *string = &v.TitleEN
	var _ *int64 = &v.UserID
	var _ *store.Wording = &v.Wording
	_ = store.Delivery{Attempts: v.Attempts, Channel: v.Channel, ID: v.ID, LastError: v.LastError, Recipient: v.Recipient, Status: v.Status, UserID: v.UserID, Wording: v.Wording}
}

func _() {
	var v store.DeliveryFilter
	_ = &v
	var _ *store.Channel = &v.Channel
	var _ *store.DeliveryStatus = &v.Status
	_ = store.DeliveryFilter{Channel: v.Channel, Status: v.Status}
}

func _() {
	var v store.DeliveryStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.DeliveryStatus.Values
}

var _ *store.WorkKind = &store.DeliveryWork

func _() {
	var v store.Desktop
	_ = &v
	var _ **store.Connection = &v.Connection
	var _ *string = &v.Name
	_ = store.Desktop{Connection: v.Connection, Name: v.Name}
}

func _() {
	var v store.DetailedUsage
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.AppID
	var _ *string = &v.AppName
	var _ *money.Amount = &v.BalanceAfter
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ **store.UsageDetails = &v.Details
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.ID
	var _ *money.Amount = &v.InputPrice
	var _ *int64 = &v.InputTokens
	var _ *int64 = &v.Minutes
	var _ *money.Amount = &v.Multiplier
	var _ *money.Amount = &v.OutputPrice
	var _ *int64 = &v.OutputTokens
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *metering.Price = &v.Price
	var _ *metering.Pricing = &v.Pricing
	var _ *metering.Quantity = &v.Quantity
	var _ *string = &v.RequestID
	var _ *int64 = &v.Seats
	var _ *int64 = &v.SettlementID
	var _ *int64 = &v.SiteID
	var _ *string = &v.SiteName
	var _ *money.Amount = &v.UnitPrice
	var _ *store.UsageRecord = &v.UsageRecord
	var _ *int64 = &v.UserID
	_ = store.DetailedUsage{Details: v.Details, UsageRecord: v.UsageRecord}
	var _ func() i18n.Text = v.Text
	_ = store.DetailedUsage.Text
}

func _() {
	var v store.DetailsUpload
	_ = &v
	var _ *[]store.DeviceUse = &v.Devices
	var _ *instant.Instant = &v.EndedAt
	var _ *int64 = &v.ID
	var _ *string = &v.ProcessInfo
	var _ *instant.Instant = &v.StartedAt
	var _ *store.Target = &v.Target
	var _ *store.UsageDetails = &v.UsageDetails
	var _ *store.UsageSpan = &v.UsageSpan
	_ = store.DetailsUpload{Target: v.Target, UsageDetails: v.UsageDetails}
	var _ func() error = v.Check
	_ = store.DetailsUpload.Check
}

func _() {
	var v store.Device
	_ = &v
	var _ *string = &v.DeviceID
	var _ *string = &v.DeviceName
	var _ *instant.Instant = &v.LastUsedAt
	_ = store.Device{DeviceID: v.DeviceID, DeviceName: v.DeviceName, LastUsedAt: v.LastUsedAt}
}

func _() {
	var v store.DeviceUse
	_ = &v
	var _ *string = &v.DeviceID
	var _ *string = &v.DeviceName
	var _ *instant.Instant = &v.EndedAt
	var _ *string = &v.ProcessInfo
	var _ *instant.Instant = &v.StartedAt
	var _ *store.UsageSpan = &v.UsageSpan
	_ = store.DeviceUse{DeviceID: v.DeviceID, DeviceName: v.DeviceName, UsageSpan: v.UsageSpan}
	var _ func() error = v.Check
	_ = store.DeviceUse.Check
}

func _() {
	var v store.Difference
	_ = &v
	var _ *money.Amount = &v.Billed
	var _ *money.Amount = &v.Booked
	var _ *store.DifferenceKind = &v.Kind
	var _ *string = &v.OrderNo
	var _ *string = &v.RefundNo
	_ = store.Difference{Billed: v.Billed, Booked: v.Booked, Kind: v.Kind, OrderNo: v.OrderNo, RefundNo: v.RefundNo}
}

func _() {
	var v store.DifferenceKind
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.DifferenceKind.Values
}

func _() {
	var v store.Dimension
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Dimension.Values
}

func _() {
	var v store.Direction
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Direction.Values
}

const _ = store.Disabled

func _() {
	var v store.Document
	_ = &v
	_ = (*string)(&v)
	var _ func() ([]byte, error) = v.MarshalJSON
	_ = store.Document.MarshalJSON
}

func _() {
	var v store.DuePart
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *bool = &v.First
	var _ *bool = &v.MaySend
	var _ *store.PayMethod = &v.Method
	var _ *string = &v.No
	var _ *money.Amount = &v.OrderAmount
	var _ *string = &v.OrderNo
	var _ *gateway.Refund = &v.Refund
	_ = store.DuePart{First: v.First, MaySend: v.MaySend, Method: v.Method, Refund: v.Refund}
}

const _ = store.Enabled

func _() {
	var v store.Entitlement
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.AppName
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.ExpiresAt
	var _ *instant.Instant = &v.GrantedAt
	var _ *string = &v.GrantedBy
	var _ *int64 = &v.ID
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *int64 = &v.UserID
	_ = store.Entitlement{AppID: v.AppID, AppName: v.AppName, ExpiresAt: v.ExpiresAt, GrantedAt: v.GrantedAt, GrantedBy: v.GrantedBy, ID: v.ID, Owner: v.Owner}
}

func _() {
	var v store.EntitlementFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *int64 = &v.UserID
	_ = store.EntitlementFilter{AppID: v.AppID, UserID: v.UserID}
}

func _() {
	var v store.EntitlementRef
	_ = &v
	var _ *int64 = &v.AppID
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	_ = store.EntitlementRef{AppID: v.AppID, Target: v.Target}
}

func _() {
	var v store.Entry
	_ = &v
	var _ *money.Amount = &v.BalanceAfter
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Day = &v.Day
	var _ *string = &v.Description
	var _ *int64 = &v.ID
	var _ *string = &v.Key
	var _ *store.Kind = &v.Kind
	var _ *string = &v.MAC
	var _ *int64 = &v.MinuteIndex
	var _ *instant.Instant = &v.OccurredAt
	var _ *int64 = &v.OperatorID
	var _ *string = &v.OperatorName
	var _ *store.Realm = &v.OperatorType
	var _ *int64 = &v.Seq
	var _ *int64 = &v.SessionID
	var _ *int64 = &v.UserID
	_ = store.Entry{BalanceAfter: v.BalanceAfter, Bonus: v.Bonus, Cash: v.Cash, CreatedAt: v.CreatedAt, Day: v.Day, Description: v.Description, ID: v.ID, Key: v.Key, Kind: v.Kind, MAC: v.MAC, MinuteIndex: v.MinuteIndex, OccurredAt: v.OccurredAt, OperatorID: v.OperatorID, OperatorName: v.OperatorName, OperatorType: v.OperatorType, Seq: v.Seq, SessionID: v.SessionID, UserID: v.UserID}
}

var _ *error = &store.ErrEmpty
var _ *error = &store.ErrMismatch

func _() {
	var v store.Facts
	_ = &v
	var _ *money.Amount = &v.CloudBalanceAlert
	var _ *[]lifecycle.Hardware = &v.Hardware
	var _ *bool = &v.Held
	_ = store.Facts{CloudBalanceAlert: v.CloudBalanceAlert, Hardware: v.Hardware, Held: v.Held}
}

const _ = store.Finance

func _() {
	var v store.FinanceDashboard
	_ = &v
	var _ *store.Queues = &v.Queues
	var _ *store.Flow = &v.ThisMonth
	var _ *store.Flow = &v.Today
	var _ *[]store.FlowPoint = &v.Trend
	_ = store.FinanceDashboard{Queues: v.Queues, ThisMonth: v.ThisMonth, Today: v.Today, Trend: v.Trend}
}

func _() {
	var v store.FinanceQuery
	_ = &v
	var _ *store.Span = &v.Dimension
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.FinanceQuery{Dimension: v.Dimension, Period: v.Period}
	var _ func() error = v.Check
	_ = store.FinanceQuery.Check
}

func _() {
	var v store.FinanceReport
	_ = &v
	var _ *bool = &v.Complete
	var _ *money.Amount = &v.Consumption
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Day = &v.EndDate
	var _ *int64 = &v.ID
	var _ *money.Amount = &v.Refunds
	var _ *store.Span = &v.Span
	var _ *instant.Day = &v.StartDate
	var _ *money.Amount = &v.TopUps
	_ = store.FinanceReport{Complete: v.Complete, Consumption: v.Consumption, CreatedAt: v.CreatedAt, EndDate: v.EndDate, ID: v.ID, Refunds: v.Refunds, Span: v.Span, StartDate: v.StartDate, TopUps: v.TopUps}
}

func _() {
	var v store.FinanceStatistics
	_ = &v
	var _ *store.BusinessOverview = &v.Business
	var _ *instant.Day = &v.EndDate
	var _ *store.OrderOverview = &v.Orders
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.Flow = &v.Total
	var _ *[]store.FlowPoint = &v.Trend
	var _ *store.UserOverview = &v.Users
	_ = store.FinanceStatistics{Business: v.Business, Orders: v.Orders, Period: v.Period, Total: v.Total, Trend: v.Trend, Users: v.Users}
	var _ func() error = v.Check
	_ = store.FinanceStatistics.Check
}

func _() {
	var v store.Finding
	_ = &v
	var _ *string = &v.Problem
	var _ *int64 = &v.UserID
	_ = store.Finding{Problem: v.Problem, UserID: v.UserID}
}

func _() {
	var v store.FleetFilter
	_ = &v
	var _ *string = &v.Keyword
	var _ *lifecycle.Status = &v.Status
	var _ *int64 = &v.UserID
	_ = store.FleetFilter{Keyword: v.Keyword, Status: v.Status, UserID: v.UserID}
}

func _() {
	var v store.FleetRow
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *int64 = &v.CPUCores
	var _ *lifecycle.Cause = &v.Cause
	var _ *string = &v.CauseText
	var _ *string = &v.CloudID
	var _ *string = &v.CompanyName
	var _ *store.Container = &v.Container
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.DeadmanAt
	var _ *instant.Instant = &v.DeletedAt
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.ID
	var _ *int64 = &v.MemoryGB
	var _ *string = &v.Name
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *money.Amount = &v.Price
	var _ *instant.Instant = &v.ReclaimAt
	var _ *instant.Instant = &v.StartedAt
	var _ *lifecycle.Status = &v.Status
	var _ *instant.Instant = &v.StoppedAt
	var _ *int64 = &v.StorageGB
	var _ *money.Amount = &v.TotalCost
	var _ *int64 = &v.TotalMinutes
	var _ *int64 = &v.UserID
	var _ *string = &v.WorkflowID
	_ = store.FleetRow{Balance: v.Balance, CloudID: v.CloudID, Container: v.Container, DeadmanAt: v.DeadmanAt, Owner: v.Owner, WorkflowID: v.WorkflowID}
}

func _() {
	var v store.Flow
	_ = &v
	var _ *money.Amount = &v.BonusGiven
	var _ *money.Amount = &v.CashConsumption
	var _ *money.Amount = &v.Consumption
	var _ *int64 = &v.Minutes
	var _ *money.Amount = &v.Net
	var _ *money.Amount = &v.Online
	var _ *int64 = &v.Orders
	var _ *int64 = &v.Payers
	var _ *int64 = &v.RefundCount
	var _ *money.Amount = &v.Refunds
	var _ *int64 = &v.Spenders
	var _ *money.Amount = &v.TopUps
	_ = store.Flow{BonusGiven: v.BonusGiven, CashConsumption: v.CashConsumption, Consumption: v.Consumption, Minutes: v.Minutes, Net: v.Net, Online: v.Online, Orders: v.Orders, Payers: v.Payers, RefundCount: v.RefundCount, Refunds: v.Refunds, Spenders: v.Spenders, TopUps: v.TopUps}
}

func _() {
	var v store.FlowPoint
	_ = &v
	var _ *money.Amount = &v.BonusGiven
	var _ *money.Amount = &v.CashConsumption
	var _ *money.Amount = &v.Consumption
	var _ *instant.Day = &v.Date
	var _ *store.Flow = &v.Flow
	var _ *int64 = &v.Minutes
	var _ *money.Amount = &v.Net
	var _ *money.Amount = &v.Online
	var _ *int64 = &v.Orders
	var _ *int64 = &v.Payers
	var _ *int64 = &v.RefundCount
	var _ *money.Amount = &v.Refunds
	var _ *int64 = &v.Spenders
	var _ *money.Amount = &v.TopUps
	_ = store.FlowPoint{Date: v.Date, Flow: v.Flow}
}

func _() {
	var v store.ForcedDeletion
	_ = &v
	var _ *bool = &v.Confirm
	var _ *store.Deletion = &v.Deletion
	var _ *int64 = &v.ID
	var _ *string = &v.Reason
	var _ *store.Target = &v.Target
	_ = store.ForcedDeletion{Deletion: v.Deletion, Target: v.Target}
}

func _() {
	var v store.ForcedStop
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.Reason
	var _ *store.Target = &v.Target
	_ = store.ForcedStop{Reason: v.Reason, Target: v.Target}
}

func _() {
	var v store.Funds
	_ = &v
	var _ *money.Amount = &v.Applied
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *money.Amount = &v.Invoiceable
	var _ *money.Amount = &v.Invoiced
	var _ *money.Amount = &v.Paid
	var _ *money.Amount = &v.Refundable
	var _ *money.Amount = &v.Refunded
	var _ *bool = &v.Running
	var _ *money.Amount = &v.Spent
	_ = store.Funds{Applied: v.Applied, Bonus: v.Bonus, Cash: v.Cash, Invoiceable: v.Invoiceable, Invoiced: v.Invoiced, Paid: v.Paid, Refundable: v.Refundable, Refunded: v.Refunded, Running: v.Running, Spent: v.Spent}
}

func _() {
	var v store.Gift
	_ = &v
	var _ *string = &v.Code
	var _ *int64 = &v.Hours
	var _ *int64 = &v.ID
	var _ *string = &v.RequestID
	var _ *store.Target = &v.Target
	var _ *int64 = &v.UserID
	_ = store.Gift{Code: v.Code, Hours: v.Hours, RequestID: v.RequestID, Target: v.Target, UserID: v.UserID}
	var _ func() error = v.Check
	_ = store.Gift.Check
}

func _() {
	var v store.Grant
	_ = &v
	var _ *int64 = &v.AccountID
	var _ *instant.Instant = &v.ExpiresAt
	var _ *instant.Instant = &v.IssuedAt
	var _ *store.Realm = &v.Realm
	var _ *string = &v.TokenID
	_ = store.Grant{AccountID: v.AccountID, ExpiresAt: v.ExpiresAt, IssuedAt: v.IssuedAt, Realm: v.Realm, TokenID: v.TokenID}
}

func _() {
	var v store.Growth
	_ = &v
	var _ *instant.Day = &v.Date
	var _ *int64 = &v.NewUsers
	var _ *int64 = &v.Total
	_ = store.Growth{Date: v.Date, NewUsers: v.NewUsers, Total: v.Total}
}

func _() {
	var v store.Invoice
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.FileType
	var _ *int64 = &v.ID
	var _ *store.InvoiceRow = &v.InvoiceRow
	var _ *string = &v.Issuer
	var _ *string = &v.No
	var _ *string = &v.OfficialNo
	var _ *store.Party = &v.Party
	var _ *string = &v.Phone
	var _ *string = &v.Remark
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *string = &v.Seal
	var _ *store.InvoiceStatus = &v.Status
	var _ *string = &v.TaxNumber
	var _ *string = &v.Title
	var _ *int64 = &v.UserID
	_ = store.Invoice{InvoiceRow: v.InvoiceRow, Party: v.Party}
}

const _ = store.InvoiceCancelled

func _() {
	var v store.InvoiceDetail
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.FileType
	var _ *store.Funds = &v.Funds
	var _ *int64 = &v.ID
	var _ *store.Invoice = &v.Invoice
	var _ *store.InvoiceRow = &v.InvoiceRow
	var _ *string = &v.Issuer
	var _ *string = &v.No
	var _ *string = &v.OfficialNo
	var _ *store.Party = &v.Party
	var _ *string = &v.Phone
	var _ *string = &v.Remark
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *string = &v.Seal
	var _ *store.InvoiceStatus = &v.Status
	var _ *string = &v.TaxNumber
	var _ *string = &v.Title
	var _ *int64 = &v.UserID
	_ = store.InvoiceDetail{Funds: v.Funds, Invoice: v.Invoice}
}

func _() {
	var v store.InvoiceFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *string = &v.Keyword
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.InvoiceStatus = &v.Status
	_ = store.InvoiceFilter{Keyword: v.Keyword, Period: v.Period, Status: v.Status}
	var _ func() error = v.Check
	_ = store.InvoiceFilter.Check
}

const _ = store.InvoiceIssued
const _ = store.InvoicePending
const _ = store.InvoiceRejected

func _() {
	var v store.InvoiceRow
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.FileType
	var _ *int64 = &v.ID
	var _ *string = &v.Issuer
	var _ *string = &v.No
	var _ *string = &v.OfficialNo
	var _ *string = &v.Remark
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *string = &v.Seal
	var _ *store.InvoiceStatus = &v.Status
	var _ *string = &v.TaxNumber
	var _ *string = &v.Title
	var _ *int64 = &v.UserID
	_ = store.InvoiceRow{Amount: v.Amount, CreatedAt: v.CreatedAt, FileType: v.FileType, ID: v.ID, Issuer: v.Issuer, No: v.No, OfficialNo: v.OfficialNo, Remark: v.Remark, ReviewNote: v.ReviewNote, ReviewedAt: v.ReviewedAt, ReviewedBy: v.ReviewedBy, Seal: v.Seal, Status: v.Status, TaxNumber: v.TaxNumber, Title: v.Title, UserID: v.UserID}
}

func _() {
	var v store.InvoiceStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() i18n.Text = v.Text
	_ = store.InvoiceStatus.Text
	var _ func() []string = v.Values
	_ = store.InvoiceStatus.Values
}

const _ = store.InvoiceVoid

func _() {
	var v store.IssuedKey
	_ = &v
	var _ *store.APIKey = &v.APIKey
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Hash
	var _ *int64 = &v.ID
	var _ *string = &v.Key
	var _ *store.Realm = &v.Kind
	var _ *string = &v.Name
	var _ *int64 = &v.OwnerID
	var _ *string = &v.Prefix
	_ = store.IssuedKey{APIKey: v.APIKey, Key: v.Key}
}

func _() {
	var v store.KeyHolder
	_ = &v
	var _ *[]store.OfferedApp = &v.Apps
	var _ *int64 = &v.ID
	var _ *string = &v.Kind
	var _ *[]store.AppSite = &v.Sites
	_ = store.KeyHolder{Apps: v.Apps, ID: v.ID, Kind: v.Kind, Sites: v.Sites}
}

func _() {
	var v store.KeyLock
	_ = &v
	var _ *string = &v.IP
	var _ *instant.Instant = &v.LockedAt
	var _ *store.LockReason = &v.Reason
	_ = store.KeyLock{IP: v.IP, LockedAt: v.LockedAt, Reason: v.Reason}
}

func _() {
	var v store.KeyStatus
	_ = &v
	var _ **store.APIKey = &v.Key
	var _ **store.KeyLock = &v.Lock
	_ = store.KeyStatus{Key: v.Key, Lock: v.Lock}
}

func _() {
	var v store.Kind
	_ = &v
	_ = (*string)(&v)
}

func _() {
	var v store.Language
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Language.Values
}

func _() {
	var v store.List[string]
	_ = &v
	_ = store.List[string]{}
	var _ func(context.Context, i18n.Lang, int64, int64) ([]string, int64, error) = v.Page
	var _ func(context.Context, i18n.Lang, func(total int64) error, func(*string) error) error = v.Stream
}

func _() {
	var v store.Live
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *lifecycle.Cause = &v.Cause
	var _ *string = &v.CauseText
	var _ *instant.Instant = &v.ChangedAt
	var _ **store.Connection = &v.Connection
	var _ *int64 = &v.ContainerID
	var _ *money.Amount = &v.Cost
	var _ *money.Amount = &v.DailyCap
	var _ *instant.Instant = &v.EndsAt
	var _ *billing.Limit = &v.EndsBecause
	var _ *lifecycle.Status = &v.Goal
	var _ *bool = &v.KeepAlive
	var _ *int64 = &v.Minutes
	var _ *instant.Instant = &v.NextChargeAt
	var _ *money.Amount = &v.Price
	var _ *instant.Instant = &v.ReclaimAt
	var _ *int64 = &v.RemainingMinutes
	var _ *string = &v.RemainingText
	var _ *money.Amount = &v.RequiredBalance
	var _ *int64 = &v.SessionID
	var _ *instant.Instant = &v.StartedAt
	var _ *lifecycle.Status = &v.Status
	var _ *int64 = &v.StopAfterMinutes
	var _ *instant.Instant = &v.StopAt
	var _ *string = &v.Task
	var _ *instant.Instant = &v.WaitUntil
	var _ *bool = &v.WaitingForGPU
	_ = store.Live{Balance: v.Balance, Cause: v.Cause, CauseText: v.CauseText, ChangedAt: v.ChangedAt, Connection: v.Connection, ContainerID: v.ContainerID, Cost: v.Cost, DailyCap: v.DailyCap, EndsAt: v.EndsAt, EndsBecause: v.EndsBecause, Goal: v.Goal, KeepAlive: v.KeepAlive, Minutes: v.Minutes, NextChargeAt: v.NextChargeAt, Price: v.Price, ReclaimAt: v.ReclaimAt, RemainingMinutes: v.RemainingMinutes, RemainingText: v.RemainingText, RequiredBalance: v.RequiredBalance, SessionID: v.SessionID, StartedAt: v.StartedAt, Status: v.Status, StopAfterMinutes: v.StopAfterMinutes, StopAt: v.StopAt, Task: v.Task, WaitUntil: v.WaitUntil, WaitingForGPU: v.WaitingForGPU}
}

func _() {
	var v store.LockReason
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.LockReason.Values
}

func _() {
	var v store.LogStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.LogStatus.Values
}

func _() {
	var v store.Login
	_ = &v
	var _ *string = &v.Account
	var _ *int64 = &v.AccountID
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *store.Realm = &v.Realm
	var _ *store.LoginResult = &v.Result
	var _ *string = &v.UserAgent
	_ = store.Login{Account: v.Account, AccountID: v.AccountID, CreatedAt: v.CreatedAt, ID: v.ID, IP: v.IP, Realm: v.Realm, Result: v.Result, UserAgent: v.UserAgent}
}

func _() {
	var v store.LoginFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *store.LoginResult = &v.Result
	var _ *instant.Day = &v.StartDate
	_ = store.LoginFilter{Period: v.Period, Result: v.Result}
	var _ func() error = v.Check
	_ = store.LoginFilter.Check
}

func _() {
	var v store.LoginResult
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.LoginResult.Values
}

const _ = store.Mail

func _() {
	var v store.Margins
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *[]store.PlanMargin = &v.Items
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.Margins{Items: v.Items, Period: v.Period}
	var _ func() error = v.Check
	_ = store.Margins.Check
}

func _() {
	var v store.Member
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ **int64 = &v.CreatedBy
	var _ *string = &v.CreatedByName
	var _ *int64 = &v.ID
	var _ *instant.Instant = &v.LastLoginAt
	var _ *string = &v.LastLoginIP
	var _ *instant.Instant = &v.LockedUntil
	var _ *store.Role = &v.Role
	var _ *int64 = &v.Status
	var _ *string = &v.Username
	_ = store.Member{CreatedAt: v.CreatedAt, CreatedBy: v.CreatedBy, CreatedByName: v.CreatedByName, ID: v.ID, LastLoginAt: v.LastLoginAt, LastLoginIP: v.LastLoginIP, LockedUntil: v.LockedUntil, Role: v.Role, Status: v.Status, Username: v.Username}
}

func _() {
	var v store.MemberChange
	_ = &v
	var _ *int64 = &v.ID
	var _ **store.Role = &v.Role
	var _ **int64 = &v.Status
	var _ *store.Target = &v.Target
	_ = store.MemberChange{Role: v.Role, Status: v.Status, Target: v.Target}
}

func _() {
	var v store.MemberFilter
	_ = &v
	var _ *string = &v.Keyword
	var _ *store.Role = &v.Role
	var _ **int64 = &v.Status
	_ = store.MemberFilter{Keyword: v.Keyword, Role: v.Role, Status: v.Status}
}

func _() {
	var v store.MyPC
	_ = &v
	var _ **store.Container = &v.Container
	var _ *bool = &v.HasContainer
	_ = store.MyPC{Container: v.Container, HasContainer: v.HasContainer}
}

func _() {
	var v store.NewAnnouncement
	_ = &v
	var _ *string = &v.Content
	var _ *string = &v.Title
	_ = store.NewAnnouncement{Content: v.Content, Title: v.Title}
}

func _() {
	var v store.NewApp
	_ = &v
	var _ *store.AppTerms = &v.AppTerms
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ **money.Amount = &v.FreeDaily
	var _ **money.Amount = &v.InputPrice
	var _ **int64 = &v.MaxSeats
	var _ **int64 = &v.MinSeats
	var _ **money.Amount = &v.Multiplier
	var _ *string = &v.Name
	var _ **money.Amount = &v.NodeReward
	var _ **bool = &v.OpenToAll
	var _ **money.Amount = &v.OutputPrice
	var _ **int64 = &v.OverdraftMinutes
	var _ **int64 = &v.PerAddress
	var _ **int64 = &v.PerCustomer
	var _ *metering.Pricing = &v.Pricing
	var _ **int64 = &v.TimeoutMinutes
	var _ **money.Amount = &v.UnitPrice
	_ = store.NewApp{AppTerms: v.AppTerms, Name: v.Name, Pricing: v.Pricing}
}

func _() {
	var v store.NewAppRequest
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.Reason
	_ = store.NewAppRequest{AppID: v.AppID, Reason: v.Reason}
}

func _() {
	var v store.NewBinding
	_ = &v
	var _ *string = &v.Code
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	_ = store.NewBinding{Code: v.Code, Target: v.Target}
}

func _() {
	var v store.NewEntitlement
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.ExpiresAt
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	var _ *store.Term = &v.Term
	_ = store.NewEntitlement{AppID: v.AppID, Target: v.Target, Term: v.Term}
}

func _() {
	var v store.NewInvoice
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *bool = &v.Personal
	var _ *string = &v.Remark
	var _ *string = &v.TaxNumber
	var _ *string = &v.Title
	_ = store.NewInvoice{Amount: v.Amount, Personal: v.Personal, Remark: v.Remark, TaxNumber: v.TaxNumber, Title: v.Title}
}

func _() {
	var v store.NewMember
	_ = &v
	var _ *string = &v.Password
	var _ *store.Role = &v.Role
	var _ *string = &v.Username
	_ = store.NewMember{Password: v.Password, Role: v.Role, Username: v.Username}
}

func _() {
	var v store.NewNode
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.Name
	var _ *int64 = &v.UserID
	_ = store.NewNode{AppID: v.AppID, Name: v.Name, UserID: v.UserID}
}

func _() {
	var v store.NewOrder
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *store.PayMethod = &v.Method
	var _ *int64 = &v.PackageID
	_ = store.NewOrder{Amount: v.Amount, Method: v.Method, PackageID: v.PackageID}
}

func _() {
	var v store.NewPC
	_ = &v
	var _ *int64 = &v.CPUCores
	var _ *string = &v.GPUType
	var _ *int64 = &v.MemoryGB
	var _ *string = &v.Name
	var _ *int64 = &v.PlanID
	var _ *bool = &v.Start
	var _ *int64 = &v.StorageGB
	_ = store.NewPC{CPUCores: v.CPUCores, GPUType: v.GPUType, MemoryGB: v.MemoryGB, Name: v.Name, PlanID: v.PlanID, Start: v.Start, StorageGB: v.StorageGB}
}

func _() {
	var v store.NewPackage
	_ = &v
	var _ **money.Amount = &v.Bonus
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ *string = &v.Name
	var _ **money.Amount = &v.OriginalPrice
	var _ *store.PackageTerms = &v.PackageTerms
	var _ *money.Amount = &v.Price
	var _ **int64 = &v.Sort
	_ = store.NewPackage{Name: v.Name, PackageTerms: v.PackageTerms, Price: v.Price}
}

func _() {
	var v store.NewPlan
	_ = &v
	var _ *int64 = &v.CPUCores
	var _ **bool = &v.Enabled
	var _ *string = &v.GPUType
	var _ **bool = &v.IsDefault
	var _ *int64 = &v.MemoryGB
	var _ **string = &v.Name
	var _ *store.PlanTerms = &v.PlanTerms
	var _ **money.Amount = &v.Price
	var _ *int64 = &v.StorageGB
	_ = store.NewPlan{CPUCores: v.CPUCores, GPUType: v.GPUType, MemoryGB: v.MemoryGB, PlanTerms: v.PlanTerms, StorageGB: v.StorageGB}
}

func _() {
	var v store.NewRefund
	_ = &v
	var _ *string = &v.Reason
	_ = store.NewRefund{Reason: v.Reason}
}

func _() {
	var v store.NewReport
	_ = &v
	var _ *instant.Day = &v.Date
	var _ *store.Span = &v.Span
	_ = store.NewReport{Date: v.Date, Span: v.Span}
}

func _() {
	var v store.NewServiceKey
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.Name
	var _ *store.Target = &v.Target
	_ = store.NewServiceKey{Name: v.Name, Target: v.Target}
}

func _() {
	var v store.NewSettlement
	_ = &v
	var _ *int64 = &v.AppID
	var _ *int64 = &v.Minutes
	var _ *string = &v.RequestID
	var _ *store.Sharing = &v.Sharing
	var _ *[]int64 = &v.UserIDs
	_ = store.NewSettlement{Minutes: v.Minutes, Sharing: v.Sharing}
	var _ func() error = v.Check
	_ = store.NewSettlement.Check
}

func _() {
	var v store.NewSite
	_ = &v
	var _ *string = &v.Address
	var _ *string = &v.Name
	_ = store.NewSite{Address: v.Address, Name: v.Name}
}

func _() {
	var v store.NewUser
	_ = &v
	var _ *string = &v.CompanyName
	var _ *string = &v.ContactName
	var _ *string = &v.Email
	var _ *money.Amount = &v.InitialBalance
	var _ *store.Language = &v.Language
	var _ *bool = &v.PaidOffline
	var _ *string = &v.Password
	var _ *string = &v.Phone
	var _ *store.Registration = &v.Registration
	var _ *store.Tier = &v.Tier
	_ = store.NewUser{InitialBalance: v.InitialBalance, PaidOffline: v.PaidOffline, Registration: v.Registration, Tier: v.Tier}
}

func _() {
	var v store.Node
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.AppName
	var _ *int64 = &v.Bound
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *money.Amount = &v.Credit
	var _ *int64 = &v.CreditMinutes
	var _ *bool = &v.Enabled
	var _ *int64 = &v.ID
	var _ *string = &v.KeyPrefix
	var _ *string = &v.Name
	var _ *store.Owner = &v.Owner
	var _ *money.Amount = &v.OwnerCredit
	var _ *string = &v.Phone
	var _ *money.Amount = &v.Reward
	var _ *int64 = &v.TodayMinutes
	var _ *money.Amount = &v.UnitPrice
	var _ *int64 = &v.UserID
	_ = store.Node{AppID: v.AppID, AppName: v.AppName, Bound: v.Bound, CreatedAt: v.CreatedAt, Credit: v.Credit, CreditMinutes: v.CreditMinutes, Enabled: v.Enabled, ID: v.ID, KeyPrefix: v.KeyPrefix, Name: v.Name, Owner: v.Owner, OwnerCredit: v.OwnerCredit, Reward: v.Reward, TodayMinutes: v.TodayMinutes, UnitPrice: v.UnitPrice}
}

func _() {
	var v store.NodeChange
	_ = &v
	var _ **bool = &v.Enabled
	var _ *int64 = &v.ID
	var _ **string = &v.Name
	var _ *store.Target = &v.Target
	_ = store.NodeChange{Enabled: v.Enabled, Name: v.Name, Target: v.Target}
}

const _ = store.NodeCredit

func _() {
	var v store.NodeEntry
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *string = &v.Caller
	var _ *instant.Instant = &v.CreatedAt
	var _ *money.Amount = &v.CreditAfter
	var _ *instant.Day = &v.Day
	var _ *string = &v.Fingerprint
	var _ *int64 = &v.ID
	var _ *store.NodeEntryKind = &v.Kind
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.NodeID
	var _ *string = &v.RequestID
	var _ *int64 = &v.UserID
	_ = store.NodeEntry{Amount: v.Amount, Caller: v.Caller, CreatedAt: v.CreatedAt, CreditAfter: v.CreditAfter, Day: v.Day, Fingerprint: v.Fingerprint, ID: v.ID, Kind: v.Kind, Minutes: v.Minutes, NodeID: v.NodeID, RequestID: v.RequestID, UserID: v.UserID}
}

func _() {
	var v store.NodeEntryFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *int64 = &v.ID
	var _ *store.NodeEntryKind = &v.Kind
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.Target = &v.Target
	_ = store.NodeEntryFilter{Kind: v.Kind, Period: v.Period, Target: v.Target}
	var _ func() error = v.Check
	_ = store.NodeEntryFilter.Check
}

func _() {
	var v store.NodeEntryKind
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.NodeEntryKind.Values
}

func _() {
	var v store.NodeFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *int64 = &v.UserID
	_ = store.NodeFilter{AppID: v.AppID, UserID: v.UserID}
}

const _ = store.NodeKey

func _() {
	var v store.NodeWork
	_ = &v
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.NodeID
	var _ *string = &v.RequestID
	_ = store.NodeWork{Minutes: v.Minutes, NodeID: v.NodeID, RequestID: v.RequestID}
}

const _ = store.Normal
const _ = store.NotInBooks
const _ = store.NotOnBill

func _() {
	var v store.Notice
	_ = &v
	var _ *string = &v.Content
	var _ *string = &v.ContentEN
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *bool = &v.IsRead
	var _ *string = &v.Kind
	var _ *instant.Instant = &v.ReadAt
	var _ *string = &v.Title
	var _ *string = &v.TitleEN
	var _ *store.Wording = &v.Wording
	_ = store.Notice{ID: v.ID, IsRead: v.IsRead, ReadAt: v.ReadAt, Wording: v.Wording}
}

func _() {
	var v store.NoticeFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ **bool = &v.IsRead
	var _ *string = &v.Kind
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.NoticeFilter{IsRead: v.IsRead, Kind: v.Kind, Period: v.Period}
	var _ func() error = v.Check
	_ = store.NoticeFilter.Check
}

const _ = store.NoticeWebhook

func _() {
	var v store.Offer
	_ = &v
	var _ *[]store.Package = &v.Items
	var _ *money.Amount = &v.MaxAmount
	var _ *money.Amount = &v.MinAmount
	var _ *[]store.PayMethod = &v.PayMethods
	_ = store.Offer{Items: v.Items, MaxAmount: v.MaxAmount, MinAmount: v.MinAmount, PayMethods: v.PayMethods}
}

func _() {
	var v store.OfferFilter
	_ = &v
	var _ **bool = &v.Entitled
	var _ *string = &v.Keyword
	_ = store.OfferFilter{Entitled: v.Entitled, Keyword: v.Keyword}
}

func _() {
	var v store.OfferedApp
	_ = &v
	var _ *bool = &v.Applied
	var _ *string = &v.Description
	var _ *bool = &v.Entitled
	var _ *instant.Instant = &v.ExpiresAt
	var _ *money.Amount = &v.FreeDaily
	var _ *int64 = &v.ID
	var _ *money.Amount = &v.InputPrice
	var _ *int64 = &v.MaxSeats
	var _ *int64 = &v.MinSeats
	var _ *money.Amount = &v.Multiplier
	var _ *string = &v.Name
	var _ *bool = &v.OpenToAll
	var _ *money.Amount = &v.OutputPrice
	var _ *int64 = &v.OverdraftMinutes
	var _ *metering.Price = &v.Price
	var _ *metering.Pricing = &v.Pricing
	var _ *metering.Rule = &v.Rule
	var _ *money.Amount = &v.UnitPrice
	_ = store.OfferedApp{Applied: v.Applied, Description: v.Description, Entitled: v.Entitled, ExpiresAt: v.ExpiresAt, ID: v.ID, Name: v.Name, OpenToAll: v.OpenToAll, OverdraftMinutes: v.OverdraftMinutes, Rule: v.Rule}
	var _ func() error = v.Check
	_ = store.OfferedApp.Check
	var _ func(metering.Quantity) (money.Amount, error) = v.Cost
	_ = store.OfferedApp.Cost
	var _ func(money.Amount) money.Amount = v.FreeLeft
	_ = store.OfferedApp.FreeLeft
	var _ func() i18n.Text = v.Text
	_ = store.OfferedApp.Text
}

func _() {
	var v store.Once
	_ = &v
	var _ *string = &v.Key
	var _ *string = &v.Request
	_ = store.Once{Key: v.Key, Request: v.Request}
}

var _ func(context.Context, store.Options) (*store.Store, error) = store.Open

const _ = store.Operator

func _() {
	var v store.Options
	_ = &v
	var _ *store.Channels = &v.Channels
	var _ *string = &v.Database
	var _ *func(password string) (string, error) = &v.Hash
	var _ *string = &v.MasterKey
	var _ *time.Duration = &v.Minute
	var _ *string = &v.Mode
	var _ *bool = &v.MustExist
	var _ *func() time.Time = &v.Now
	var _ *bool = &v.Unsynced
	var _ **time.Location = &v.Zone
	_ = store.Options{Channels: v.Channels, Database: v.Database, Hash: v.Hash, MasterKey: v.MasterKey, Minute: v.Minute, Mode: v.Mode, MustExist: v.MustExist, Now: v.Now, Unsynced: v.Unsynced, Zone: v.Zone}
}

const _ = store.OrderCancelled
const _ = store.OrderExpired
const _ = store.OrderFailed

func _() {
	var v store.OrderFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *string = &v.Keyword
	var _ *store.PayMethod = &v.Method
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.OrderStatus = &v.Status
	_ = store.OrderFilter{Keyword: v.Keyword, Method: v.Method, Period: v.Period, Status: v.Status}
	var _ func() error = v.Check
	_ = store.OrderFilter.Check
}

func _() {
	var v store.OrderOverview
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Average
	var _ *money.Amount = &v.Net
	var _ *int64 = &v.Orders
	var _ *int64 = &v.RefundOrders
	var _ *money.Amount = &v.Refunds
	_ = store.OrderOverview{Amount: v.Amount, Average: v.Average, Net: v.Net, Orders: v.Orders, RefundOrders: v.RefundOrders, Refunds: v.Refunds}
}

const _ = store.OrderPaid
const _ = store.OrderPending

func _() {
	var v store.OrderRenewal
	_ = &v
	var _ *store.PayMethod = &v.Method
	var _ *string = &v.No
	var _ *store.OrderTarget = &v.OrderTarget
	_ = store.OrderRenewal{Method: v.Method, OrderTarget: v.OrderTarget}
}

func _() {
	var v store.OrderRow
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Bonus
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.CreditedAt
	var _ *instant.Instant = &v.ExpiresAt
	var _ *int64 = &v.Failures
	var _ *int64 = &v.ID
	var _ *store.PayMethod = &v.Method
	var _ *string = &v.No
	var _ *bool = &v.OpensPage
	var _ *money.Amount = &v.OriginalPrice
	var _ *int64 = &v.PackageID
	var _ *string = &v.PackageName
	var _ *instant.Instant = &v.PaidAt
	var _ *string = &v.QRCode
	var _ *bool = &v.RefundByHand
	var _ *money.Amount = &v.Refunded
	var _ *store.OrderStatus = &v.Status
	var _ *string = &v.TradeNo
	var _ *int64 = &v.UserID
	var _ *bool = &v.Watched
	_ = store.OrderRow{Amount: v.Amount, Bonus: v.Bonus, CreatedAt: v.CreatedAt, CreditedAt: v.CreditedAt, ExpiresAt: v.ExpiresAt, Failures: v.Failures, ID: v.ID, Method: v.Method, No: v.No, OpensPage: v.OpensPage, OriginalPrice: v.OriginalPrice, PackageID: v.PackageID, PackageName: v.PackageName, PaidAt: v.PaidAt, QRCode: v.QRCode, RefundByHand: v.RefundByHand, Refunded: v.Refunded, Status: v.Status, TradeNo: v.TradeNo, UserID: v.UserID, Watched: v.Watched}
	var _ func() bool = v.Unopened
	_ = store.OrderRow.Unopened
	var _ func(instant.Instant) store.OrderWatch = v.Watch
	_ = store.OrderRow.Watch
}

func _() {
	var v store.OrderStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.OrderStatus.Values
}

func _() {
	var v store.OrderTarget
	_ = &v
	var _ *string = &v.No
	_ = store.OrderTarget{No: v.No}
}

func _() {
	var v store.OrderWatch
	_ = &v
	var _ *time.Duration = &v.Age
	var _ *time.Duration = &v.Left
	var _ *store.OrderStatus = &v.Status
	var _ *bool = &v.Watched
	_ = store.OrderWatch{Age: v.Age, Left: v.Left, Status: v.Status, Watched: v.Watched}
}

var _ *store.WorkKind = &store.OrderWork

func _() {
	var v store.Orphan
	_ = &v
	var _ *int64 = &v.Boots
	var _ *int64 = &v.CPUCores
	var _ *string = &v.CloudID
	var _ *string = &v.CloudName
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.ID
	var _ *int64 = &v.MemoryGB
	var _ *int64 = &v.Misses
	var _ *instant.Instant = &v.ReclaimAt
	var _ *instant.Instant = &v.SettledAt
	var _ *store.OrphanStatus = &v.Status
	var _ *int64 = &v.StorageGB
	_ = store.Orphan{Boots: v.Boots, CloudID: v.CloudID, CloudName: v.CloudName, CreatedAt: v.CreatedAt, Hardware: v.Hardware, ID: v.ID, Misses: v.Misses, ReclaimAt: v.ReclaimAt, SettledAt: v.SettledAt, Status: v.Status}
}

func _() {
	var v store.OrphanDeletion
	_ = &v
	var _ *bool = &v.Confirm
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	_ = store.OrphanDeletion{Confirm: v.Confirm, Target: v.Target}
}

func _() {
	var v store.OrphanFilter
	_ = &v
	var _ *store.OrphanStatus = &v.Status
	_ = store.OrphanFilter{Status: v.Status}
}

func _() {
	var v store.OrphanStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.OrphanStatus.Values
}

const _ = store.OtherAmount

func _() {
	var v store.Outcome
	_ = &v
	var _ *bool = &v.Cancelled
	var _ **store.Connection = &v.Connection
	var _ *int64 = &v.ContainerID
	var _ *instant.Instant = &v.DeletedAt
	var _ *error = &v.Err
	var _ *int64 = &v.ID
	var _ *bool = &v.Pending
	var _ *instant.Instant = &v.StartedAt
	var _ *lifecycle.Status = &v.Status
	var _ *instant.Instant = &v.StoppedAt
	var _ *store.Usage = &v.ThisSession
	var _ *store.Usage = &v.Total
	var _ *bool = &v.Waiting
	_ = store.Outcome{Cancelled: v.Cancelled, Connection: v.Connection, ContainerID: v.ContainerID, DeletedAt: v.DeletedAt, Err: v.Err, ID: v.ID, Pending: v.Pending, StartedAt: v.StartedAt, Status: v.Status, StoppedAt: v.StoppedAt, ThisSession: v.ThisSession, Total: v.Total, Waiting: v.Waiting}
}

func _() {
	var v store.Overview
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *int64 = &v.Containers
	var _ *int64 = &v.OpenAlerts
	var _ *int64 = &v.Running
	var _ *int64 = &v.Stopped
	var _ *money.Amount = &v.TodayIncome
	var _ *int64 = &v.Users
	_ = store.Overview{Balance: v.Balance, Containers: v.Containers, OpenAlerts: v.OpenAlerts, Running: v.Running, Stopped: v.Stopped, TodayIncome: v.TodayIncome, Users: v.Users}
}

func _() {
	var v store.Owner
	_ = &v
	var _ *string = &v.CompanyName
	var _ *string = &v.Phone
	var _ *int64 = &v.UserID
	_ = store.Owner{CompanyName: v.CompanyName, Phone: v.Phone, UserID: v.UserID}
}

func _() {
	var v store.PC
	_ = &v
	var _ *instant.Instant = &v.BootedAt
	var _ *int64 = &v.CPUCores
	var _ *lifecycle.Cause = &v.Cause
	var _ *instant.Instant = &v.ChangedAt
	var _ *string = &v.CloudID
	var _ *string = &v.CloudName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.DeadlineAt
	var _ *instant.Instant = &v.DeadmanAt
	var _ *instant.Instant = &v.DeadmanRetryAt
	var _ *instant.Instant = &v.DeletedAt
	var _ *int64 = &v.EarlierMinutes
	var _ *lifecycle.Command = &v.FailedCommand
	var _ *int64 = &v.Failures
	var _ *string = &v.GPUType
	var _ *lifecycle.Status = &v.Goal
	var _ *instant.Instant = &v.GoneAt
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *string = &v.Host
	var _ *int64 = &v.ID
	var _ *instant.Instant = &v.KeepAliveAt
	var _ *int64 = &v.KeepAliveTries
	var _ *instant.Instant = &v.KnownAt
	var _ *instant.Instant = &v.LookAt
	var _ *int64 = &v.LookFailures
	var _ *int64 = &v.MemoryGB
	var _ *int64 = &v.Misses
	var _ *instant.Instant = &v.MissingSince
	var _ *string = &v.Name
	var _ *lifecycle.Action = &v.NextAction
	var _ *instant.Instant = &v.OffSince
	var _ *string = &v.Password
	var _ *money.Amount = &v.Price
	var _ *instant.Instant = &v.ReclaimAt
	var _ *string = &v.RequestID
	var _ *int64 = &v.Revision
	var _ *lifecycle.Action = &v.SentAction
	var _ *instant.Instant = &v.SentAt
	var _ *int64 = &v.SessionID
	var _ *lifecycle.Status = &v.Status
	var _ *int64 = &v.StopAfterMinutes
	var _ *instant.Instant = &v.StopAt
	var _ *int64 = &v.StorageGB
	var _ *lifecycle.Command = &v.Task
	var _ *int64 = &v.UserID
	var _ *instant.Instant = &v.WaitUntil
	var _ *bool = &v.WaitingForGPU
	_ = store.PC{BootedAt: v.BootedAt, Cause: v.Cause, ChangedAt: v.ChangedAt, CloudID: v.CloudID, CloudName: v.CloudName, CreatedAt: v.CreatedAt, DeadlineAt: v.DeadlineAt, DeadmanAt: v.DeadmanAt, DeadmanRetryAt: v.DeadmanRetryAt, DeletedAt: v.DeletedAt, EarlierMinutes: v.EarlierMinutes, FailedCommand: v.FailedCommand, Failures: v.Failures, Goal: v.Goal, GoneAt: v.GoneAt, Hardware: v.Hardware, Host: v.Host, ID: v.ID, KeepAliveAt: v.KeepAliveAt, KeepAliveTries: v.KeepAliveTries, KnownAt: v.KnownAt, LookAt: v.LookAt, LookFailures: v.LookFailures, Misses: v.Misses, MissingSince: v.MissingSince, Name: v.Name, NextAction: v.NextAction, OffSince: v.OffSince, Password: v.Password, Price: v.Price, ReclaimAt: v.ReclaimAt, RequestID: v.RequestID, Revision: v.Revision, SentAction: v.SentAction, SentAt: v.SentAt, SessionID: v.SessionID, Status: v.Status, StopAfterMinutes: v.StopAfterMinutes, StopAt: v.StopAt, Task: v.Task, UserID: v.UserID, WaitUntil: v.WaitUntil, WaitingForGPU: v.WaitingForGPU}
}

var _ *store.WorkKind = &store.PCWork

func _() {
	var v store.Package
	_ = &v
	var _ *money.Amount = &v.Bonus
	var _ *string = &v.Description
	var _ *bool = &v.Enabled
	var _ *int64 = &v.ID
	var _ *string = &v.Name
	var _ *money.Amount = &v.OriginalPrice
	var _ *money.Amount = &v.Price
	var _ *int64 = &v.Sort
	_ = store.Package{Bonus: v.Bonus, Description: v.Description, Enabled: v.Enabled, ID: v.ID, Name: v.Name, OriginalPrice: v.OriginalPrice, Price: v.Price, Sort: v.Sort}
}

func _() {
	var v store.PackageChange
	_ = &v
	var _ **money.Amount = &v.Bonus
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ *int64 = &v.ID
	var _ **string = &v.Name
	var _ **money.Amount = &v.OriginalPrice
	var _ *store.PackageTerms = &v.PackageTerms
	var _ **money.Amount = &v.Price
	var _ **int64 = &v.Sort
	var _ *store.Target = &v.Target
	_ = store.PackageChange{Name: v.Name, PackageTerms: v.PackageTerms, Price: v.Price, Target: v.Target}
}

func _() {
	var v store.PackageTerms
	_ = &v
	var _ **money.Amount = &v.Bonus
	var _ **string = &v.Description
	var _ **bool = &v.Enabled
	var _ **money.Amount = &v.OriginalPrice
	var _ **int64 = &v.Sort
	_ = store.PackageTerms{Bonus: v.Bonus, Description: v.Description, Enabled: v.Enabled, OriginalPrice: v.OriginalPrice, Sort: v.Sort}
}

func _() {
	var v store.PaidByHand
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.ID
	var _ *string = &v.Reference
	var _ *store.Target = &v.Target
	_ = store.PaidByHand{Amount: v.Amount, Reference: v.Reference, Target: v.Target}
}

func _() {
	var v store.Party
	_ = &v
	var _ *string = &v.CompanyName
	var _ *string = &v.Phone
	_ = store.Party{CompanyName: v.CompanyName, Phone: v.Phone}
}

func _() {
	var v store.PasswordChange
	_ = &v
	var _ *string = &v.New
	var _ *string = &v.Old
	_ = store.PasswordChange{New: v.New, Old: v.Old}
}

func _() {
	var v store.PasswordReset
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.New
	var _ *store.Target = &v.Target
	_ = store.PasswordReset{New: v.New, Target: v.Target}
}

func _() {
	var v store.PayMethod
	_ = &v
	_ = (*string)(&v)
	var _ func() i18n.Text = v.Name
	_ = store.PayMethod.Name
	var _ func() []string = v.Values
	_ = store.PayMethod.Values
}

const _ = store.Payout

func _() {
	var v store.Percent
	_ = &v
	_ = (*int64)(&v)
	var _ func() ([]byte, error) = v.MarshalJSON
	_ = store.Percent.MarshalJSON
	var _ func() string = v.String
	_ = store.Percent.String
	var _ func(int64) money.Amount = v.Times
	_ = store.Percent.Times
	var _ func([]byte) error = v.UnmarshalJSON
}

func _() {
	var v store.Period
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *instant.Day = &v.StartDate
	_ = store.Period{EndDate: v.EndDate, StartDate: v.StartDate}
	var _ func() error = v.Check
	_ = store.Period.Check
}

func _() {
	var v store.Permit
	_ = &v
	var _ *lifecycle.Action = &v.Action
	var _ *int64 = &v.CPUCores
	var _ *string = &v.CloudID
	var _ *string = &v.CloudName
	var _ *instant.Instant = &v.DeadmanAt
	var _ *bool = &v.Disarm
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.MemoryGB
	var _ *int64 = &v.PCID
	var _ *string = &v.Password
	var _ *string = &v.RequestID
	var _ *int64 = &v.Revision
	var _ *store.Step = &v.Step
	var _ *int64 = &v.StorageGB
	_ = store.Permit{CloudID: v.CloudID, CloudName: v.CloudName, DeadmanAt: v.DeadmanAt, Disarm: v.Disarm, Hardware: v.Hardware, Password: v.Password, RequestID: v.RequestID, Step: v.Step}
}

func _() {
	var v store.Plan
	_ = &v
	var _ *money.Amount = &v.AutoStopThreshold
	var _ *int64 = &v.CPUCores
	var _ *money.Amount = &v.EffectivePrice
	var _ *bool = &v.Enabled
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.ID
	var _ *bool = &v.IsDefault
	var _ *int64 = &v.MemoryGB
	var _ *string = &v.Name
	var _ *money.Amount = &v.OwnPrice
	var _ *store.PlanRow = &v.PlanRow
	var _ *money.Amount = &v.RequiredBalance
	var _ *int64 = &v.StorageGB
	_ = store.Plan{AutoStopThreshold: v.AutoStopThreshold, EffectivePrice: v.EffectivePrice, PlanRow: v.PlanRow, RequiredBalance: v.RequiredBalance}
}

func _() {
	var v store.PlanChange
	_ = &v
	var _ **bool = &v.Enabled
	var _ *int64 = &v.ID
	var _ **bool = &v.IsDefault
	var _ **string = &v.Name
	var _ *store.PlanTerms = &v.PlanTerms
	var _ **money.Amount = &v.Price
	var _ *store.Target = &v.Target
	_ = store.PlanChange{PlanTerms: v.PlanTerms, Target: v.Target}
}

func _() {
	var v store.PlanMargin
	_ = &v
	var _ *store.CloudRates = &v.CloudRates
	var _ *money.Amount = &v.Cost
	var _ *money.Amount = &v.Daily
	var _ *money.Amount = &v.Hourly
	var _ *money.Amount = &v.Income
	var _ *money.Amount = &v.Margin
	var _ *int64 = &v.Minutes
	var _ *string = &v.Name
	var _ *int64 = &v.PlanID
	var _ **store.Percent = &v.Rate
	_ = store.PlanMargin{CloudRates: v.CloudRates, Cost: v.Cost, Income: v.Income, Margin: v.Margin, Minutes: v.Minutes, Name: v.Name, PlanID: v.PlanID, Rate: v.Rate}
}

func _() {
	var v store.PlanRow
	_ = &v
	var _ *int64 = &v.CPUCores
	var _ *bool = &v.Enabled
	var _ *string = &v.GPUType
	var _ *lifecycle.Hardware = &v.Hardware
	var _ *int64 = &v.ID
	var _ *bool = &v.IsDefault
	var _ *int64 = &v.MemoryGB
	var _ *string = &v.Name
	var _ *money.Amount = &v.OwnPrice
	var _ *int64 = &v.StorageGB
	_ = store.PlanRow{Enabled: v.Enabled, Hardware: v.Hardware, ID: v.ID, IsDefault: v.IsDefault, Name: v.Name, OwnPrice: v.OwnPrice}
}

func _() {
	var v store.PlanTerms
	_ = &v
	var _ **bool = &v.Enabled
	var _ **bool = &v.IsDefault
	var _ **string = &v.Name
	var _ **money.Amount = &v.Price
	_ = store.PlanTerms{Enabled: v.Enabled, IsDefault: v.IsDefault, Name: v.Name, Price: v.Price}
}

func _() {
	var v store.Profile
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *string = &v.CompanyName
	var _ *string = &v.ContactName
	var _ **int64 = &v.ContainerID
	var _ **lifecycle.Status = &v.ContainerStatus
	var _ *instant.Instant = &v.CreatedAt
	var _ *money.Amount = &v.DailyCap
	var _ *string = &v.Email
	var _ *bool = &v.HasContainer
	var _ *int64 = &v.ID
	var _ *store.Language = &v.Language
	var _ *instant.Instant = &v.LastLoginAt
	var _ *instant.Instant = &v.LockedUntil
	var _ *string = &v.Phone
	var _ *int64 = &v.Status
	var _ *store.Tier = &v.Tier
	var _ *bool = &v.TierPinned
	var _ *instant.Instant = &v.UpdatedAt
	_ = store.Profile{Balance: v.Balance, Bonus: v.Bonus, Cash: v.Cash, CompanyName: v.CompanyName, ContactName: v.ContactName, ContainerID: v.ContainerID, ContainerStatus: v.ContainerStatus, CreatedAt: v.CreatedAt, DailyCap: v.DailyCap, Email: v.Email, HasContainer: v.HasContainer, ID: v.ID, Language: v.Language, LastLoginAt: v.LastLoginAt, LockedUntil: v.LockedUntil, Phone: v.Phone, Status: v.Status, Tier: v.Tier, TierPinned: v.TierPinned, UpdatedAt: v.UpdatedAt}
}

func _() {
	var v store.ProfileChange
	_ = &v
	var _ **string = &v.CompanyName
	var _ **string = &v.ContactName
	var _ **string = &v.Email
	var _ **store.Language = &v.Language
	_ = store.ProfileChange{CompanyName: v.CompanyName, ContactName: v.ContactName, Email: v.Email, Language: v.Language}
}

func _() {
	var v store.Progress
	_ = &v
	_ = (*func(string, int64, int64))(&v)
}

func _() {
	var v store.Query
	_ = &v
	var _ *instant.Instant = &v.AskedAt
	var _ *string = &v.CloudID
	var _ *string = &v.CloudName
	_ = store.Query{AskedAt: v.AskedAt, CloudID: v.CloudID, CloudName: v.CloudName}
}

func _() {
	var v store.Queues
	_ = &v
	var _ *int64 = &v.BillsDiffering
	var _ *money.Amount = &v.Held
	var _ *int64 = &v.InvoicesPending
	var _ *int64 = &v.RefundsByHand
	var _ *int64 = &v.RefundsPending
	var _ *int64 = &v.RefundsUnknown
	_ = store.Queues{BillsDiffering: v.BillsDiffering, Held: v.Held, InvoicesPending: v.InvoicesPending, RefundsByHand: v.RefundsByHand, RefundsPending: v.RefundsPending, RefundsUnknown: v.RefundsUnknown}
}

func _() {
	var v store.RatesChange
	_ = &v
	var _ *store.CloudRates = &v.CloudRates
	var _ *money.Amount = &v.Daily
	var _ *money.Amount = &v.Hourly
	var _ *int64 = &v.ID
	var _ *store.Target = &v.Target
	_ = store.RatesChange{CloudRates: v.CloudRates, Target: v.Target}
}

func _() {
	var v store.Realm
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Realm.Values
}

func _() {
	var v store.Receipt
	_ = &v
	var _ *int64 = &v.CommandID
	var _ *int64 = &v.PCID
	var _ *int64 = &v.UserID
	_ = store.Receipt{CommandID: v.CommandID, PCID: v.PCID, UserID: v.UserID}
}

func _() {
	var v store.RecentActivity
	_ = &v
	var _ *store.Activity = &v.ThisMonth
	var _ *store.Activity = &v.Today
	var _ *money.Amount = &v.TodayIncome
	var _ *int64 = &v.TodayMinutes
	var _ *int64 = &v.TodayNewContainers
	var _ *int64 = &v.TodayNewUsers
	_ = store.RecentActivity{ThisMonth: v.ThisMonth, Today: v.Today, TodayIncome: v.TodayIncome, TodayMinutes: v.TodayMinutes, TodayNewContainers: v.TodayNewContainers, TodayNewUsers: v.TodayNewUsers}
}

const _ = store.Recharge

func _() {
	var v store.Reconciliation
	_ = &v
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Day = &v.Day
	var _ *int64 = &v.Differences
	var _ *[]store.Difference = &v.Findings
	var _ *int64 = &v.ID
	var _ *store.PayMethod = &v.Method
	var _ *money.Amount = &v.Paid
	var _ *int64 = &v.Payments
	var _ *money.Amount = &v.Refunded
	var _ *int64 = &v.Refunds
	var _ *string = &v.Stored
	_ = store.Reconciliation{CreatedAt: v.CreatedAt, Day: v.Day, Differences: v.Differences, Findings: v.Findings, ID: v.ID, Method: v.Method, Paid: v.Paid, Payments: v.Payments, Refunded: v.Refunded, Refunds: v.Refunds, Stored: v.Stored}
}

func _() {
	var v store.ReconciliationFilter
	_ = &v
	var _ **bool = &v.Differs
	var _ *instant.Day = &v.EndDate
	var _ *store.PayMethod = &v.Method
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.ReconciliationFilter{Differs: v.Differs, Method: v.Method, Period: v.Period}
	var _ func() error = v.Check
	_ = store.ReconciliationFilter.Check
}

func _() {
	var v store.Ref
	_ = &v
	var _ *int64 = &v.ID
	_ = store.Ref{ID: v.ID}
}

const _ = store.Refund
const _ = store.RefundByHand
const _ = store.RefundCancelled

func _() {
	var v store.RefundDetail
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.BonusLapsed
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.FinishedAt
	var _ *store.Funds = &v.Funds
	var _ *int64 = &v.ID
	var _ *string = &v.No
	var _ *[]store.RefundPart = &v.Parts
	var _ *store.Party = &v.Party
	var _ *string = &v.Phone
	var _ *string = &v.Reason
	var _ *store.RefundRequest = &v.RefundRequest
	var _ *store.RefundRow = &v.RefundRow
	var _ *money.Amount = &v.Requested
	var _ *money.Amount = &v.Returned
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *store.RefundStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.RefundDetail{Funds: v.Funds, Parts: v.Parts, RefundRequest: v.RefundRequest}
}

const _ = store.RefundFailed

func _() {
	var v store.RefundFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ **bool = &v.Finished
	var _ *string = &v.Keyword
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ *store.RefundStatus = &v.Status
	_ = store.RefundFilter{Finished: v.Finished, Keyword: v.Keyword, Period: v.Period, Status: v.Status}
	var _ func() error = v.Check
	_ = store.RefundFilter.Check
}

func _() {
	var v store.RefundOnBehalf
	_ = &v
	var _ *store.NewRefund = &v.NewRefund
	var _ *string = &v.Reason
	var _ *int64 = &v.UserID
	_ = store.RefundOnBehalf{NewRefund: v.NewRefund, UserID: v.UserID}
}

const _ = store.RefundPaid

func _() {
	var v store.RefundPart
	_ = &v
	var _ *instant.Instant = &v.AcceptedAt
	var _ *money.Amount = &v.Amount
	var _ *bool = &v.Billed
	var _ *string = &v.Detail
	var _ *int64 = &v.Failures
	var _ *instant.Instant = &v.FinishedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Method
	var _ *string = &v.No
	var _ *string = &v.OrderNo
	var _ *int64 = &v.RefundID
	var _ *instant.Instant = &v.RefusedAt
	var _ *instant.Instant = &v.SentAt
	var _ *store.RefundStatus = &v.Status
	_ = store.RefundPart{AcceptedAt: v.AcceptedAt, Amount: v.Amount, Billed: v.Billed, Detail: v.Detail, Failures: v.Failures, FinishedAt: v.FinishedAt, ID: v.ID, Method: v.Method, No: v.No, OrderNo: v.OrderNo, RefundID: v.RefundID, RefusedAt: v.RefusedAt, SentAt: v.SentAt, Status: v.Status}
}

const _ = store.RefundPartlyPaid
const _ = store.RefundPending
const _ = store.RefundProcessing
const _ = store.RefundRejected

func _() {
	var v store.RefundRequest
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.BonusLapsed
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.FinishedAt
	var _ *int64 = &v.ID
	var _ *string = &v.No
	var _ *store.Party = &v.Party
	var _ *string = &v.Phone
	var _ *string = &v.Reason
	var _ *store.RefundRow = &v.RefundRow
	var _ *money.Amount = &v.Requested
	var _ *money.Amount = &v.Returned
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *store.RefundStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.RefundRequest{Party: v.Party, RefundRow: v.RefundRow}
}

func _() {
	var v store.RefundRow
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.BonusLapsed
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.FinishedAt
	var _ *int64 = &v.ID
	var _ *string = &v.No
	var _ *string = &v.Reason
	var _ *money.Amount = &v.Requested
	var _ *money.Amount = &v.Returned
	var _ *string = &v.ReviewNote
	var _ *instant.Instant = &v.ReviewedAt
	var _ *string = &v.ReviewedBy
	var _ *store.RefundStatus = &v.Status
	var _ *int64 = &v.UserID
	_ = store.RefundRow{Amount: v.Amount, BonusLapsed: v.BonusLapsed, CreatedAt: v.CreatedAt, FinishedAt: v.FinishedAt, ID: v.ID, No: v.No, Reason: v.Reason, Requested: v.Requested, Returned: v.Returned, ReviewNote: v.ReviewNote, ReviewedAt: v.ReviewedAt, ReviewedBy: v.ReviewedBy, Status: v.Status, UserID: v.UserID}
}

func _() {
	var v store.RefundStatus
	_ = &v
	_ = (*string)(&v)
	var _ func() i18n.Text = v.Text
	_ = store.RefundStatus.Text
	var _ func() []string = v.Values
	_ = store.RefundStatus.Values
}

const _ = store.RefundStuck
const _ = store.RefundUnknown

var _ *store.WorkKind = &store.RefundWork

func _() {
	var v store.Registration
	_ = &v
	var _ *string = &v.CompanyName
	var _ *string = &v.ContactName
	var _ *string = &v.Email
	var _ *store.Language = &v.Language
	var _ *string = &v.Password
	var _ *string = &v.Phone
	_ = store.Registration{CompanyName: v.CompanyName, ContactName: v.ContactName, Email: v.Email, Language: v.Language, Password: v.Password, Phone: v.Phone}
}

func _() {
	var v store.Rejection
	_ = &v
	var _ *int64 = &v.ID
	var _ *string = &v.Reason
	var _ *store.Target = &v.Target
	_ = store.Rejection{Reason: v.Reason, Target: v.Target}
}

func _() {
	var v store.ReportFigures
	_ = &v
	var _ *[]store.PlanMargin = &v.Plans
	var _ *store.FinanceReport = &v.Report
	var _ *store.FinanceStatistics = &v.Statistics
	var _ *store.TopCustomers = &v.Top
	_ = store.ReportFigures{Plans: v.Plans, Report: v.Report, Statistics: v.Statistics, Top: v.Top}
}

func _() {
	var v store.ReportFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *store.Span = &v.Span
	var _ *instant.Day = &v.StartDate
	_ = store.ReportFilter{Period: v.Period, Span: v.Span}
	var _ func() error = v.Check
	_ = store.ReportFilter.Check
}

func _() {
	var v store.Role
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Role.Values
}

func _() {
	var v store.SecurityCode
	_ = &v
	var _ *string = &v.Code
	var _ *[]store.BoundNode = &v.Nodes
	_ = store.SecurityCode{Code: v.Code, Nodes: v.Nodes}
}

const _ = store.ServiceKey

func _() {
	var v store.ServiceKeyRef
	_ = &v
	var _ *int64 = &v.ID
	var _ *int64 = &v.KeyID
	var _ *store.Target = &v.Target
	_ = store.ServiceKeyRef{KeyID: v.KeyID, Target: v.Target}
}

func _() {
	var v store.Session
	_ = &v
	var _ *int64 = &v.ArchivedCharged
	var _ *int64 = &v.ArchivedRefunded
	var _ *int64 = &v.Charged
	var _ *int64 = &v.ContainerID
	var _ *lifecycle.Cause = &v.EndReason
	var _ *instant.Instant = &v.EndedAt
	var _ *int64 = &v.ID
	var _ *int64 = &v.MinuteMS
	var _ *money.Amount = &v.Price
	var _ *int64 = &v.Refunded
	var _ *instant.Instant = &v.StartedAt
	var _ *int64 = &v.UserID
	var _ *bool = &v.Warned
	_ = store.Session{ArchivedCharged: v.ArchivedCharged, ArchivedRefunded: v.ArchivedRefunded, Charged: v.Charged, ContainerID: v.ContainerID, EndReason: v.EndReason, EndedAt: v.EndedAt, ID: v.ID, MinuteMS: v.MinuteMS, Price: v.Price, Refunded: v.Refunded, StartedAt: v.StartedAt, UserID: v.UserID, Warned: v.Warned}
}

func _() {
	var v store.SettingChange
	_ = &v
	var _ *int64 = &v.AdminID
	var _ *string = &v.AdminName
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.Name
	var _ *store.Document = &v.New
	var _ *store.Document = &v.Old
	_ = store.SettingChange{AdminID: v.AdminID, AdminName: v.AdminName, CreatedAt: v.CreatedAt, ID: v.ID, Name: v.Name, New: v.New, Old: v.Old}
}

func _() {
	var v store.SettingFilter
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *string = &v.Name
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.SettingFilter{Name: v.Name, Period: v.Period}
	var _ func() error = v.Check
	_ = store.SettingFilter.Check
}

func _() {
	var v store.Settings
	_ = &v
	var _ *int64 = &v.AdminLogDays
	var _ *money.Amount = &v.AutoStopThreshold
	var _ *money.Amount = &v.CloudBalanceAlert
	var _ *string = &v.Issuer
	var _ *bool = &v.KeepAlive
	var _ *int64 = &v.LockoutSeconds
	var _ *int64 = &v.LogDays
	var _ *money.Amount = &v.LowBalanceNormal
	var _ *money.Amount = &v.LowBalanceTrial
	var _ *money.Amount = &v.LowBalanceVIP
	var _ *int64 = &v.MaxLoginAttempts
	var _ *money.Amount = &v.MaxTopUp
	var _ *money.Amount = &v.MinBalance
	var _ *money.Amount = &v.MinTopUp
	var _ *money.Amount = &v.NormalMonthlySpend
	var _ *int64 = &v.OrderMinutes
	var _ *money.Amount = &v.Price
	var _ *bool = &v.SelfRegistration
	var _ *string = &v.SupportContact
	var _ *int64 = &v.TokenHours
	var _ *money.Amount = &v.VIPMonthlySpend
	_ = store.Settings{AdminLogDays: v.AdminLogDays, AutoStopThreshold: v.AutoStopThreshold, CloudBalanceAlert: v.CloudBalanceAlert, Issuer: v.Issuer, KeepAlive: v.KeepAlive, LockoutSeconds: v.LockoutSeconds, LogDays: v.LogDays, LowBalanceNormal: v.LowBalanceNormal, LowBalanceTrial: v.LowBalanceTrial, LowBalanceVIP: v.LowBalanceVIP, MaxLoginAttempts: v.MaxLoginAttempts, MaxTopUp: v.MaxTopUp, MinBalance: v.MinBalance, MinTopUp: v.MinTopUp, NormalMonthlySpend: v.NormalMonthlySpend, OrderMinutes: v.OrderMinutes, Price: v.Price, SelfRegistration: v.SelfRegistration, SupportContact: v.SupportContact, TokenHours: v.TokenHours, VIPMonthlySpend: v.VIPMonthlySpend}
}

func _() {
	var v store.SettingsChanged
	_ = &v
	var _ *instant.Instant = &v.At
	var _ *store.Settings = &v.New
	var _ *store.Settings = &v.Old
	_ = store.SettingsChanged{At: v.At, New: v.New, Old: v.Old}
}

func _() {
	var v store.Settlement
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.AppID
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Fingerprint
	var _ *int64 = &v.ID
	var _ *int64 = &v.Minutes
	var _ *string = &v.RequestID
	var _ *int64 = &v.SessionID
	var _ *int64 = &v.SettlementID
	var _ *[]store.Share = &v.Shares
	_ = store.Settlement{Amount: v.Amount, AppID: v.AppID, CreatedAt: v.CreatedAt, Fingerprint: v.Fingerprint, ID: v.ID, Minutes: v.Minutes, RequestID: v.RequestID, SessionID: v.SessionID, SettlementID: v.SettlementID, Shares: v.Shares}
}

func _() {
	var v store.Share
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Balance
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.UsageID
	var _ *int64 = &v.UserID
	_ = store.Share{Amount: v.Amount, Balance: v.Balance, Free: v.Free, Minutes: v.Minutes, UsageID: v.UsageID, UserID: v.UserID}
}

func _() {
	var v store.Sharing
	_ = &v
	var _ *int64 = &v.AppID
	var _ *string = &v.RequestID
	var _ *[]int64 = &v.UserIDs
	_ = store.Sharing{AppID: v.AppID, RequestID: v.RequestID, UserIDs: v.UserIDs}
	var _ func() error = v.Check
	_ = store.Sharing.Check
}

func _() {
	var v store.SiteChange
	_ = &v
	var _ **string = &v.Address
	var _ *int64 = &v.ID
	var _ **string = &v.Name
	var _ *store.Target = &v.Target
	_ = store.SiteChange{Address: v.Address, Name: v.Name, Target: v.Target}
}

func _() {
	var v store.SiteFilter
	_ = &v
	var _ *bool = &v.Deleted
	var _ *string = &v.Keyword
	_ = store.SiteFilter{Deleted: v.Deleted, Keyword: v.Keyword}
}

func _() {
	var v store.Snapshot
	_ = &v
	var _ *lifecycle.Cause = &v.Cause
	var _ *bool = &v.Look
	var _ *int64 = &v.Minutes
	var _ *instant.Instant = &v.NextCharge
	var _ *string = &v.RequestID
	var _ *int64 = &v.SessionID
	var _ *lifecycle.Status = &v.Status
	var _ *int64 = &v.UserID
	var _ *time.Duration = &v.Wait
	_ = store.Snapshot{Cause: v.Cause, Look: v.Look, Minutes: v.Minutes, NextCharge: v.NextCharge, RequestID: v.RequestID, SessionID: v.SessionID, Status: v.Status, UserID: v.UserID, Wait: v.Wait}
}

func _() {
	var v store.Span
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Span.Values
}

const _ = store.Staff

func _() {
	var v store.StartOptions
	_ = &v
	var _ *int64 = &v.StopAfterMinutes
	var _ *int64 = &v.WaitMinutes
	_ = store.StartOptions{StopAfterMinutes: v.StopAfterMinutes, WaitMinutes: v.WaitMinutes}
}

func _() {
	var v store.State
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ **store.Live = &v.Container
	var _ *int64 = &v.Unread
	_ = store.State{Balance: v.Balance, Container: v.Container, Unread: v.Unread}
}

func _() {
	var v store.Statistics
	_ = &v
	var _ *money.Amount = &v.Balance
	var _ *money.Amount = &v.MonthCost
	var _ *int64 = &v.MonthMinutes
	var _ *money.Amount = &v.TodayCost
	var _ *int64 = &v.TodayMinutes
	var _ *money.Amount = &v.TotalCost
	var _ *int64 = &v.TotalMinutes
	_ = store.Statistics{Balance: v.Balance, MonthCost: v.MonthCost, MonthMinutes: v.MonthMinutes, TodayCost: v.TodayCost, TodayMinutes: v.TodayMinutes, TotalCost: v.TotalCost, TotalMinutes: v.TotalMinutes}
}

func _() {
	var v store.Step
	_ = &v
	var _ *lifecycle.Action = &v.Action
	var _ *int64 = &v.PCID
	var _ *int64 = &v.Revision
	_ = store.Step{Action: v.Action, PCID: v.PCID, Revision: v.Revision}
}

func _() {
	var v store.StopTimer
	_ = &v
	var _ *instant.Instant = &v.At
	var _ *int64 = &v.Minutes
	_ = store.StopTimer{At: v.At, Minutes: v.Minutes}
}

func _() {
	var v store.Store
	_ = &v
	_ = store.Store{}
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.AcknowledgeAlert
	var _ func(store.AdminLogFilter) *store.List[store.AdminLog] = v.AdminLogs
	var _ func(store.AlertFilter) *store.List[store.Alert] = v.Alerts
	var _ func(context.Context, store.Caller, store.NewAnnouncement) (store.Announcement, error) = v.Announce
	var _ func(store.Realm, store.Period) *store.List[store.Announcement] = v.Announcements
	var _ func(context.Context, int64) (store.App, error) = v.App
	var _ func(int64, store.AppRequestFilter) *store.List[store.AppRequest] = v.AppRequests
	var _ func(context.Context, store.Caller, store.Target) (store.AppSessionDetail, error) = v.AppSession
	var _ func(store.AppSessionFilter) *store.List[store.AppSession] = v.AppSessions
	var _ func(context.Context, store.Caller, store.NewInvoice) (store.InvoiceDetail, error) = v.ApplyForInvoice
	var _ func(context.Context, store.Caller, store.AppApproval) (store.AppRequest, error) = v.ApproveAppRequest
	var _ func(context.Context, store.Caller, store.Approval) (store.InvoiceDetail, error) = v.ApproveInvoice
	var _ func(context.Context, store.Caller, store.Approval, []store.PayMethod) (store.RefundDetail, error) = v.ApproveRefund
	var _ func(store.AppFilter) *store.List[store.App] = v.Apps
	var _ func(context.Context, store.Caller, store.Adoption) (store.Ref, error) = v.AssignOrphan
	var _ func(context.Context, store.Caller, store.Attachment) (store.InvoiceDetail, error) = v.AttachInvoice
	var _ func(context.Context) (store.Audit, error) = v.Audit
	var _ func() *store.List[store.Audit] = v.Audits
	var _ func(context.Context, store.Realm, string) (store.Caller, error) = v.Authenticate
	var _ func(context.Context, store.Caller, string, bool) (store.Caller, error) = v.AuthenticateKey
	var _ func(int64, store.BalanceFilter) *store.List[store.BalanceLog] = v.BalanceLogs
	var _ func(context.Context, int64) ([]store.DuePart, error) = v.BeginPayouts
	var _ func(int64, store.Period) *store.List[store.Bill] = v.Bills
	var _ func(context.Context, store.PayMethod) ([]instant.Day, error) = v.BillsDue
	var _ func(context.Context, store.Caller, store.NewBinding, bool) (store.BoundCustomer, error) = v.BindCustomer
	var _ func(context.Context, store.Caller, store.Target) (store.BoundCustomers, error) = v.BoundCustomers
	var _ func(context.Context, store.Caller, store.Target) (store.InvoiceDetail, error) = v.CancelInvoice
	var _ func(context.Context, store.Caller, store.OrderTarget) (store.TopUpOrder, error) = v.CancelOrder
	var _ func(context.Context, store.Caller, store.Target) (store.RefundDetail, error) = v.CancelRefund
	var _ func(context.Context, store.Caller, store.BalanceChange) (store.BalanceChanged, error) = v.ChangeBalance
	var _ func(context.Context, store.Caller, store.PasswordChange) (store.Grant, error) = v.ChangePassword
	var _ func(context.Context, store.Caller, store.UsageRequest, bool) (store.UsageReceipt, error) = v.ChargeUsage
	var _ func(int64, store.ChargeFilter) *store.List[store.Charge] = v.Charges
	var _ func(context.Context, store.Step) (*store.Permit, error) = v.Claim
	var _ func() error = v.Close
	var _ func(context.Context, store.Caller, store.Closing) (store.Ref, error) = v.CloseAccount
	var _ func(context.Context, store.Caller, store.AppSessionReport) (store.AppSessionDetail, error) = v.CloseAppSession
	var _ func() []prometheus.Collector = v.Collectors
	var _ func(store.CommandFilter) *store.List[store.CommandRow] = v.Commands
	var _ func(context.Context, []lifecycle.Machine, bool) (store.Comparison, error) = v.Compare
	var _ func(context.Context) (bool, error) = v.ConfirmRestore
	var _ func(context.Context, store.Caller) (store.Desktop, error) = v.Connect
	var _ func(context.Context, string, store.Progress) error = v.CopyTo
	var _ func(context.Context, store.Caller, store.NewApp) (store.App, error) = v.CreateApp
	var _ func(context.Context, store.Caller, store.NewMember) (store.Member, error) = v.CreateMember
	var _ func(context.Context, store.Caller, store.NewNode) (store.Node, error) = v.CreateNode
	var _ func(context.Context, store.Caller, store.NewOrder, []store.PayMethod) (store.Ref, error) = v.CreateOrder
	var _ func(context.Context, store.Caller, store.NewPC) (store.Receipt, error) = v.CreatePC
	var _ func(context.Context, store.Caller, store.NewPackage) (store.Package, error) = v.CreatePackage
	var _ func(context.Context, store.Caller, store.NewPlan) (store.Plan, error) = v.CreatePlan
	var _ func(context.Context, store.Caller, store.NewServiceKey) (store.IssuedKey, error) = v.CreateServiceKey
	var _ func(context.Context, store.Caller, store.NewSite) (store.AppSite, error) = v.CreateSite
	var _ func(context.Context, store.Caller, store.NewUser) (store.Profile, error) = v.CreateUser
	var _ func(store.Period) *store.List[store.DailyReport] = v.DailyReports
	var _ func(context.Context, int) (store.Dashboard, error) = v.Dashboard
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.DeleteMember
	var _ func(context.Context, store.Caller, store.OrphanDeletion) (store.Ref, error) = v.DeleteOrphan
	var _ func(context.Context, store.Caller, store.Deletion) (store.Receipt, error) = v.DeletePC
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.DeletePackage
	var _ func(context.Context, store.Caller, store.Target) (store.AppSite, error) = v.DeleteSite
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.DeleteUser
	var _ func(context.Context, store.Caller, store.ForcedDeletion) (store.Receipt, error) = v.DeleteUserPC
	var _ func(store.DeliveryFilter) *store.List[store.Delivery] = v.Deliveries
	var _ func(context.Context, store.Caller) (store.KeyHolder, error) = v.DescribeKey
	var _ func(int64) *store.List[store.Device] = v.Devices
	var _ func(context.Context, string) (bool, error) = v.EnsureOwner
	var _ func(context.Context, store.Caller, store.NewEntitlement) (store.Entitlement, error) = v.Entitle
	var _ func(store.EntitlementFilter) *store.List[store.Entitlement] = v.Entitlements
	var _ func(context.Context, int64) (time.Duration, error) = v.ExpireAppSession
	var _ func(context.Context) (store.Facts, error) = v.Facts
	var _ func(context.Context) (store.FinanceDashboard, error) = v.FinanceDashboard
	var _ func(store.ReportFilter) *store.List[store.FinanceReport] = v.FinanceReports
	var _ func(context.Context, store.FinanceQuery) (store.FinanceStatistics, error) = v.FinanceStatistics
	var _ func(store.FleetFilter) *store.List[store.FleetRow] = v.Fleet
	var _ func(context.Context, int64) error = v.ForceStop
	var _ func(context.Context, int64) (store.Funds, error) = v.Funds
	var _ func(context.Context, store.Caller, store.Gift) (store.NodeEntry, error) = v.GiveHours
	var _ func(context.Context, store.Caller, store.Target) (store.InvoiceDetail, error) = v.InvoiceDetail
	var _ func(int64, store.InvoiceFilter) *store.List[store.Invoice] = v.Invoices
	var _ func(context.Context, store.Caller) (string, error) = v.IssueTicket
	var _ func(context.Context, store.Caller, store.Target) (store.Invoice, []byte, error) = v.IssuedInvoice
	var _ func(context.Context, int64) (store.KeyStatus, error) = v.KeyStatus
	var _ func(context.Context, int64, i18n.Lang) (*store.Live, error) = v.Live
	var _ func(store.Realm, int64, store.LoginFilter) *store.List[store.Login] = v.Logins
	var _ func() string = v.MachinePrefix
	var _ func(context.Context) error = v.MakeDailyReports
	var _ func(context.Context, store.Caller, store.NewReport) (store.FinanceReport, error) = v.MakeFinanceReport
	var _ func(context.Context) error = v.MakeFinanceReports
	var _ func(context.Context, store.Period) (store.Margins, error) = v.Margins
	var _ func(context.Context) error = v.MarkMoved
	var _ func(context.Context, store.Caller, store.Target) (store.Unread, error) = v.MarkRead
	var _ func(context.Context, store.Caller, store.PaidByHand) (store.RefundDetail, error) = v.MarkRefundPaid
	var _ func(context.Context, int64) (store.Member, error) = v.Member
	var _ func(store.MemberFilter) *store.List[store.Member] = v.Members
	var _ func(context.Context, int64, i18n.Lang) (store.MyPC, error) = v.MyPC
	var _ func(context.Context, store.Caller, store.Target) (store.Node, error) = v.Node
	var _ func(context.Context, store.Caller, store.NodeEntryFilter) (*store.List[store.NodeEntry], error) = v.NodeEntries
	var _ func(store.NodeFilter) *store.List[store.Node] = v.Nodes
	var _ func(context.Context, store.Caller, store.UsageRequest, *fault.Error, bool) error = v.NoteRefusal
	var _ func(int64, store.NoticeFilter) *store.List[store.Notice] = v.Notices
	var _ func() instant.Instant = v.Now
	var _ func(context.Context, string) error = v.NudgeOrder
	var _ func(context.Context, int64, store.Query, lifecycle.Machine, lifecycle.Failure) (store.Step, error) = v.Observe
	var _ func(context.Context, []store.PayMethod) (store.Offer, error) = v.Offer
	var _ func(int64, store.OfferFilter) *store.List[store.OfferedApp] = v.OfferedApps
	var _ func(func(store.Work)) = v.OnWork
	var _ func(context.Context, store.Caller, store.Sharing) (store.AppSessionDetail, error) = v.OpenAppSession
	var _ func(context.Context, string, gateway.Checkout, error) error = v.OpenOrder
	var _ func(context.Context) ([]string, error) = v.OpenOrphans
	var _ func(context.Context, int64, string) (store.TopUpOrder, error) = v.Order
	var _ func(context.Context, store.Caller, store.BindingOrder) (store.BoundCustomers, error) = v.OrderCustomers
	var _ func(context.Context, int64) (store.OrderRow, error) = v.OrderRow
	var _ func(int64, store.OrderFilter) *store.List[store.TopUpOrder] = v.Orders
	var _ func(store.OrphanFilter) *store.List[store.Orphan] = v.Orphans
	var _ func(context.Context, store.Receipt) (store.Outcome, error) = v.Outcome
	var _ func() *store.List[store.Package] = v.Packages
	var _ func(context.Context) error = v.PayOffDebts
	var _ func(context.Context, int64) (*store.Delivery, error) = v.PendingDelivery
	var _ func(context.Context) error = v.Ping
	var _ func(context.Context, bool) (*store.List[store.Plan], error) = v.Plans
	var _ func(context.Context, instant.Instant) error = v.PrepareRestore
	var _ func(context.Context, int64) (store.Profile, error) = v.Profile
	var _ func(context.Context) error = v.PruneUsageLog
	var _ func(context.Context, int64) (store.Query, error) = v.QueryFor
	var _ func(context.Context, store.PayMethod, instant.Day, []gateway.BillLine, []string) (store.Reconciliation, error) = v.Reconcile
	var _ func(store.ReconciliationFilter) *store.List[store.Reconciliation] = v.Reconciliations
	var _ func(context.Context, int64, store.DeliveryStatus, string) error = v.RecordAttempt
	var _ func(context.Context, money.Amount) error = v.RecordCloudBalance
	var _ func(context.Context, string, bool) error = v.RecordJob
	var _ func(context.Context, store.PayMethod, gateway.Trade) error = v.RecordPayment
	var _ func(context.Context, string, gateway.RefundResult, error) (bool, error) = v.RecordPayout
	var _ func(context.Context, string, instant.Instant, gateway.Trade, error) (store.OrderWatch, error) = v.RecordQuery
	var _ func(context.Context, store.Caller, string) (store.Desktop, error) = v.RedeemTicket
	var _ func(context.Context, store.Caller) (store.Grant, error) = v.Refresh
	var _ func(context.Context, store.Caller, store.Target) (store.RefundDetail, error) = v.RefundDetail
	var _ func(int64, store.RefundFilter) *store.List[store.RefundRequest] = v.Refunds
	var _ func(context.Context, store.Caller, store.Registration) (store.Profile, error) = v.Register
	var _ func(context.Context, store.Caller, store.AppVerdict) (store.AppRequest, error) = v.RejectAppRequest
	var _ func(context.Context, store.Caller, store.Rejection) (store.InvoiceDetail, error) = v.RejectInvoice
	var _ func(context.Context, store.Caller, store.Rejection) (store.RefundDetail, error) = v.RejectRefund
	var _ func(context.Context, string) error = v.Rekey
	var _ func(context.Context) error = v.RemindOfExpiry
	var _ func(context.Context, store.Caller, store.OrderRenewal, []store.PayMethod) (store.Ref, error) = v.RenewOrder
	var _ func(context.Context, store.Permit, lifecycle.Failure) error = v.Report
	var _ func(context.Context, store.Caller, store.AppSessionReport) (store.AppSessionDetail, error) = v.ReportAppSession
	var _ func(context.Context, store.Caller, store.NewAppRequest) (store.AppRequest, error) = v.RequestApp
	var _ func(context.Context, store.Caller, store.NewRefund) (store.RefundDetail, error) = v.RequestRefund
	var _ func(context.Context, store.Caller, store.RefundOnBehalf) (store.RefundDetail, error) = v.RequestRefundFor
	var _ func(context.Context, store.Caller, lifecycle.Command) (store.Receipt, error) = v.RequestTask
	var _ func(context.Context, string, string) error = v.RescueMember
	var _ func(context.Context, store.Caller, store.Target) (store.IssuedKey, error) = v.ResetCustomerKey
	var _ func(context.Context, store.Caller, store.Target) (store.IssuedKey, error) = v.ResetNodeKey
	var _ func(context.Context, store.Caller, store.Realm, store.PasswordReset) (store.Ref, error) = v.ResetPassword
	var _ func(context.Context, store.Caller) (store.SecurityCode, error) = v.ResetSecurityCode
	var _ func(context.Context, string) error = v.Retain
	var _ func(context.Context) error = v.ReviewTiers
	var _ func(context.Context, store.Caller, store.EntitlementRef) (store.Ref, error) = v.RevokeEntitlement
	var _ func(context.Context, store.Caller, store.ServiceKeyRef) (store.Ref, error) = v.RevokeServiceKey
	var _ func(context.Context, store.Caller, store.NodeWork) (store.NodeEntry, error) = v.RewardNode
	var _ func(context.Context, store.Caller) (store.SecurityCode, error) = v.SecurityCode
	var _ func(int64) *store.List[store.APIKey] = v.ServiceKeys
	var _ func(context.Context, store.Caller, store.RatesChange) (store.Ref, error) = v.SetCloudRates
	var _ func(context.Context, store.Caller, store.DailyCap) (store.Profile, error) = v.SetDailyCap
	var _ func(context.Context, store.Caller, store.StopTimer) (store.StopTimer, error) = v.SetStopTimer
	var _ func(context.Context, store.Caller, store.BulkStatus) (store.Count, error) = v.SetUserStatus
	var _ func(store.SettingFilter) *store.List[store.SettingChange] = v.SettingHistory
	var _ func(context.Context) (store.Settings, error) = v.Settings
	var _ func(context.Context, int64) (store.Snapshot, error) = v.Settle
	var _ func(context.Context, store.Caller, store.NewSettlement) (store.Settlement, error) = v.SettleMinutes
	var _ func(context.Context, store.Caller, store.Realm, string, string) (store.Grant, error) = v.SignIn
	var _ func(context.Context, store.Caller) error = v.SignOut
	var _ func(int64, store.SiteFilter) *store.List[store.AppSite] = v.Sites
	var _ func(context.Context, store.Caller, store.StartOptions) (store.Receipt, error) = v.StartPC
	var _ func(context.Context, int64, int64, i18n.Lang) (store.State, []store.Notice, int64, error) = v.State
	var _ func(context.Context, int64) (store.Statistics, error) = v.Statistics
	var _ func(context.Context, store.Caller) (store.Receipt, error) = v.StopPC
	var _ func(context.Context, store.Caller, store.ForcedStop) (store.Receipt, error) = v.StopUserPC
	var _ func(context.Context, int64, store.UsageFilter) (store.UsageSums, error) = v.SumUsage
	var _ func(context.Context, int64, store.ChargeFilter) (store.ChargeSummary, error) = v.SummarizeCharges
	var _ func(context.Context) (bool, error) = v.Sweeping
	var _ func(context.Context, store.Caller, int64, string) (store.ReportFigures, error) = v.TakeFinanceReport
	var _ func(context.Context, lifecycle.Machine) (lifecycle.Action, error) = v.TendOrphan
	var _ func(context.Context, store.TopQuery) (store.TopCustomers, error) = v.TopCustomers
	var _ func(context.Context, int64, store.Period) (store.Trend, error) = v.Trend
	var _ func(context.Context, store.Caller, store.BindingRef) (store.BoundCustomers, error) = v.UnbindCustomer
	var _ func(context.Context, []gateway.BillLine) ([]string, error) = v.Uncredited
	var _ func(context.Context, store.WorkKind) ([]int64, error) = v.Unfinished
	var _ func(context.Context, store.Caller, store.Realm, int64) (store.Ref, error) = v.Unlock
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.UnlockKey
	var _ func(context.Context, int64) (store.Unread, error) = v.Unread
	var _ func(context.Context, store.Caller, store.AppChange) (store.App, error) = v.UpdateApp
	var _ func(context.Context, store.Caller, store.MemberChange) (store.Member, error) = v.UpdateMember
	var _ func(context.Context, store.Caller, store.NodeChange) (store.Node, error) = v.UpdateNode
	var _ func(context.Context, store.Caller, store.PackageChange) (store.Package, error) = v.UpdatePackage
	var _ func(context.Context, store.Caller, store.PlanChange) (store.Plan, error) = v.UpdatePlan
	var _ func(context.Context, store.Caller, store.ProfileChange) (store.Profile, error) = v.UpdateProfile
	var _ func(context.Context, store.Caller, func(*store.Settings)) (store.SettingsChanged, error) = v.UpdateSettings
	var _ func(context.Context, store.Caller, store.SiteChange) (store.AppSite, error) = v.UpdateSite
	var _ func(context.Context, store.Caller, store.UserChange) (store.Profile, error) = v.UpdateUser
	var _ func(context.Context, store.Caller, store.DetailsUpload) (store.DetailedUsage, error) = v.UploadDetails
	var _ func(int64, store.AttemptFilter) *store.List[store.UsageAttempt] = v.UsageAttempts
	var _ func(context.Context, store.Caller, store.Target) (store.DetailedUsage, error) = v.UsageRecord
	var _ func(int64, store.UsageFilter) *store.List[store.UsageRecord] = v.UsageRecords
	var _ func(int64, store.UsageView) *store.List[store.UsageGroup] = v.UsageStatistics
	var _ func(context.Context, int64, i18n.Lang) (store.UserDetail, error) = v.UserDetail
	var _ func(store.UserFilter) *store.List[store.Profile] = v.Users
	var _ func(context.Context, store.Caller, store.Rejection) (store.InvoiceDetail, error) = v.VoidInvoice
	var _ func(int64) (<-chan struct{}, func()) = v.Watch
	var _ func(context.Context, store.Caller, store.Target) (store.Ref, error) = v.WithdrawAnnouncement
}

const _ = store.SuperAdmin
const _ = store.System

func _() {
	var v store.Target
	_ = &v
	var _ *int64 = &v.ID
	_ = store.Target{ID: v.ID}
}

func _() {
	var v store.Term
	_ = &v
	var _ *string = &v.ExpiresAt
	_ = store.Term{ExpiresAt: v.ExpiresAt}
}

const _ = store.TicketLife

func _() {
	var v store.Tier
	_ = &v
	_ = (*string)(&v)
	var _ func() []string = v.Values
	_ = store.Tier.Values
}

func _() {
	var v store.TopCustomer
	_ = &v
	var _ *string = &v.CompanyName
	var _ *money.Amount = &v.Consumption
	var _ *int64 = &v.Minutes
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ **store.Percent = &v.Share
	var _ *store.Tier = &v.Tier
	var _ *money.Amount = &v.TopUps
	var _ *int64 = &v.UserID
	_ = store.TopCustomer{Consumption: v.Consumption, Minutes: v.Minutes, Owner: v.Owner, Share: v.Share, Tier: v.Tier, TopUps: v.TopUps}
}

func _() {
	var v store.TopCustomers
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *[]store.TopCustomer = &v.Items
	var _ *store.Period = &v.Period
	var _ **store.Percent = &v.Share
	var _ *instant.Day = &v.StartDate
	var _ *money.Amount = &v.Total
	_ = store.TopCustomers{Items: v.Items, Period: v.Period, Share: v.Share, Total: v.Total}
	var _ func() error = v.Check
	_ = store.TopCustomers.Check
}

func _() {
	var v store.TopQuery
	_ = &v
	var _ *instant.Day = &v.EndDate
	var _ *int64 = &v.Limit
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	_ = store.TopQuery{Limit: v.Limit, Period: v.Period}
	var _ func() error = v.Check
	_ = store.TopQuery.Check
}

func _() {
	var v store.TopUpOrder
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Bonus
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Instant = &v.CreditedAt
	var _ *instant.Instant = &v.ExpiresAt
	var _ *int64 = &v.Failures
	var _ *int64 = &v.ID
	var _ *store.PayMethod = &v.Method
	var _ *string = &v.No
	var _ *bool = &v.OpensPage
	var _ *store.OrderRow = &v.OrderRow
	var _ *money.Amount = &v.OriginalPrice
	var _ *int64 = &v.PackageID
	var _ *string = &v.PackageName
	var _ *instant.Instant = &v.PaidAt
	var _ *store.Party = &v.Party
	var _ *string = &v.Phone
	var _ *string = &v.QRCode
	var _ *bool = &v.RefundByHand
	var _ *money.Amount = &v.Refunded
	var _ *store.OrderStatus = &v.Status
	var _ *string = &v.TradeNo
	var _ *int64 = &v.UserID
	var _ *bool = &v.Watched
	_ = store.TopUpOrder{OrderRow: v.OrderRow, Party: v.Party}
	var _ func() bool = v.Unopened
	_ = store.TopUpOrder.Unopened
	var _ func(instant.Instant) store.OrderWatch = v.Watch
	_ = store.TopUpOrder.Watch
}

func _() {
	var v store.Trend
	_ = &v
	var _ *[]store.DayCost = &v.Items
	_ = store.Trend{Items: v.Items}
}

const _ = store.Trial
const _ = store.Undelivered

func _() {
	var v store.Unread
	_ = &v
	var _ *int64 = &v.Count
	_ = store.Unread{Count: v.Count}
}

func _() {
	var v store.Usage
	_ = &v
	var _ *money.Amount = &v.Cost
	var _ *int64 = &v.RunningMinutes
	_ = store.Usage{Cost: v.Cost, RunningMinutes: v.RunningMinutes}
}

func _() {
	var v store.UsageAttempt
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Instant = &v.CreatedAt
	var _ *int64 = &v.ID
	var _ *string = &v.IP
	var _ *string = &v.KeyKind
	var _ *string = &v.RequestID
	var _ *string = &v.Result
	var _ *int64 = &v.Seats
	var _ *int64 = &v.SiteID
	var _ *int64 = &v.UserID
	_ = store.UsageAttempt{AppID: v.AppID, CreatedAt: v.CreatedAt, ID: v.ID, IP: v.IP, KeyKind: v.KeyKind, RequestID: v.RequestID, Result: v.Result, Seats: v.Seats, SiteID: v.SiteID, UserID: v.UserID}
}

func _() {
	var v store.UsageDetails
	_ = &v
	var _ *[]store.DeviceUse = &v.Devices
	var _ *instant.Instant = &v.EndedAt
	var _ *string = &v.ProcessInfo
	var _ *instant.Instant = &v.StartedAt
	var _ *store.UsageSpan = &v.UsageSpan
	_ = store.UsageDetails{Devices: v.Devices, UsageSpan: v.UsageSpan}
	var _ func() error = v.Check
	_ = store.UsageDetails.Check
}

func _() {
	var v store.UsageFilter
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Day = &v.EndDate
	var _ *store.Period = &v.Period
	var _ *int64 = &v.SiteID
	var _ *[]int64 = &v.SiteIDs
	var _ *instant.Day = &v.StartDate
	_ = store.UsageFilter{AppID: v.AppID, Period: v.Period, SiteID: v.SiteID, SiteIDs: v.SiteIDs}
	var _ func() error = v.Check
	_ = store.UsageFilter.Check
}

func _() {
	var v store.UsageGroup
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.Customers
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.InputTokens
	var _ *string = &v.Key
	var _ *string = &v.Label
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.OutputTokens
	var _ *int64 = &v.Seats
	var _ *string = &v.ThenKey
	var _ *string = &v.ThenLabel
	var _ *store.UsageSums = &v.UsageSums
	var _ *int64 = &v.Uses
	_ = store.UsageGroup{Key: v.Key, Label: v.Label, ThenKey: v.ThenKey, ThenLabel: v.ThenLabel, UsageSums: v.UsageSums}
}

func _() {
	var v store.UsageReceipt
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *money.Amount = &v.Balance
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.ID
	var _ *string = &v.Token
	var _ *int64 = &v.UsageID
	var _ *int64 = &v.UserID
	_ = store.UsageReceipt{Amount: v.Amount, Balance: v.Balance, Free: v.Free, ID: v.ID, Token: v.Token, UsageID: v.UsageID, UserID: v.UserID}
}

func _() {
	var v store.UsageRecord
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.AppID
	var _ *string = &v.AppName
	var _ *money.Amount = &v.BalanceAfter
	var _ *string = &v.CompanyName
	var _ *instant.Instant = &v.CreatedAt
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.ID
	var _ *money.Amount = &v.InputPrice
	var _ *int64 = &v.InputTokens
	var _ *int64 = &v.Minutes
	var _ *money.Amount = &v.Multiplier
	var _ *money.Amount = &v.OutputPrice
	var _ *int64 = &v.OutputTokens
	var _ *store.Owner = &v.Owner
	var _ *string = &v.Phone
	var _ *metering.Price = &v.Price
	var _ *metering.Pricing = &v.Pricing
	var _ *metering.Quantity = &v.Quantity
	var _ *string = &v.RequestID
	var _ *int64 = &v.Seats
	var _ *int64 = &v.SettlementID
	var _ *int64 = &v.SiteID
	var _ *string = &v.SiteName
	var _ *money.Amount = &v.UnitPrice
	var _ *int64 = &v.UserID
	_ = store.UsageRecord{Amount: v.Amount, AppID: v.AppID, AppName: v.AppName, BalanceAfter: v.BalanceAfter, CreatedAt: v.CreatedAt, Free: v.Free, ID: v.ID, Owner: v.Owner, Price: v.Price, Quantity: v.Quantity, RequestID: v.RequestID, SettlementID: v.SettlementID, SiteID: v.SiteID, SiteName: v.SiteName}
	var _ func() i18n.Text = v.Text
	_ = store.UsageRecord.Text
}

func _() {
	var v store.UsageRequest
	_ = &v
	var _ *int64 = &v.AppID
	var _ *int64 = &v.InputTokens
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.OutputTokens
	var _ *metering.Quantity = &v.Quantity
	var _ *string = &v.RequestID
	var _ *int64 = &v.Seats
	var _ *int64 = &v.SiteID
	var _ *int64 = &v.UserID
	_ = store.UsageRequest{AppID: v.AppID, Quantity: v.Quantity, RequestID: v.RequestID, SiteID: v.SiteID, UserID: v.UserID}
}

func _() {
	var v store.UsageSpan
	_ = &v
	var _ *instant.Instant = &v.EndedAt
	var _ *string = &v.ProcessInfo
	var _ *instant.Instant = &v.StartedAt
	_ = store.UsageSpan{EndedAt: v.EndedAt, ProcessInfo: v.ProcessInfo, StartedAt: v.StartedAt}
	var _ func() error = v.Check
	_ = store.UsageSpan.Check
}

func _() {
	var v store.UsageSums
	_ = &v
	var _ *money.Amount = &v.Amount
	var _ *int64 = &v.Customers
	var _ *money.Amount = &v.Free
	var _ *int64 = &v.InputTokens
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.OutputTokens
	var _ *int64 = &v.Seats
	var _ *int64 = &v.Uses
	_ = store.UsageSums{Amount: v.Amount, Customers: v.Customers, Free: v.Free, InputTokens: v.InputTokens, Minutes: v.Minutes, OutputTokens: v.OutputTokens, Seats: v.Seats, Uses: v.Uses}
}

func _() {
	var v store.UsageView
	_ = &v
	var _ *int64 = &v.AppID
	var _ *instant.Day = &v.EndDate
	var _ *store.Dimension = &v.GroupBy
	var _ *store.Period = &v.Period
	var _ *int64 = &v.SiteID
	var _ *[]int64 = &v.SiteIDs
	var _ *instant.Day = &v.StartDate
	var _ *store.Dimension = &v.ThenBy
	var _ *store.UsageFilter = &v.UsageFilter
	_ = store.UsageView{GroupBy: v.GroupBy, ThenBy: v.ThenBy, UsageFilter: v.UsageFilter}
	var _ func() error = v.Check
	_ = store.UsageView.Check
}

func _() {
	var v store.User
	_ = &v
	var _ *money.Amount = &v.ArchivedBonus
	var _ *money.Amount = &v.ArchivedCash
	var _ *string = &v.ArchivedMAC
	var _ *string = &v.ArchivedSeal
	var _ *int64 = &v.ArchivedSeq
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *store.Chain = &v.Chain
	var _ *string = &v.CompanyName
	var _ *string = &v.ContactName
	var _ *instant.Instant = &v.CreatedAt
	var _ *instant.Day = &v.CreatedDay
	var _ *money.Amount = &v.DailyCap
	var _ *instant.Instant = &v.DeletedAt
	var _ *string = &v.Email
	var _ *int64 = &v.ID
	var _ *store.Language = &v.Language
	var _ *instant.Instant = &v.LastLoginAt
	var _ *bool = &v.LowNoticed
	var _ *string = &v.MAC
	var _ *money.Amount = &v.NodeCredit
	var _ *string = &v.PasswordHash
	var _ *string = &v.Phone
	var _ *string = &v.Seal
	var _ *int64 = &v.Seq
	var _ *int64 = &v.Status
	var _ *store.Tier = &v.Tier
	var _ *bool = &v.TierPinned
	var _ *instant.Instant = &v.UpdatedAt
	_ = store.User{ArchivedBonus: v.ArchivedBonus, ArchivedCash: v.ArchivedCash, Bonus: v.Bonus, Cash: v.Cash, Chain: v.Chain, CompanyName: v.CompanyName, ContactName: v.ContactName, CreatedAt: v.CreatedAt, CreatedDay: v.CreatedDay, DailyCap: v.DailyCap, DeletedAt: v.DeletedAt, Email: v.Email, ID: v.ID, Language: v.Language, LastLoginAt: v.LastLoginAt, LowNoticed: v.LowNoticed, NodeCredit: v.NodeCredit, PasswordHash: v.PasswordHash, Phone: v.Phone, Status: v.Status, Tier: v.Tier, TierPinned: v.TierPinned, UpdatedAt: v.UpdatedAt}
	var _ func() money.Amount = v.Balance
}

func _() {
	var v store.UserChange
	_ = &v
	var _ **string = &v.CompanyName
	var _ **string = &v.ContactName
	var _ **string = &v.Email
	var _ *int64 = &v.ID
	var _ **store.Language = &v.Language
	var _ **string = &v.Phone
	var _ *store.ProfileChange = &v.ProfileChange
	var _ **int64 = &v.Status
	var _ *store.Target = &v.Target
	var _ **store.Tier = &v.Tier
	var _ **bool = &v.TierPinned
	_ = store.UserChange{Phone: v.Phone, ProfileChange: v.ProfileChange, Status: v.Status, Target: v.Target, Tier: v.Tier, TierPinned: v.TierPinned}
}

func _() {
	var v store.UserDetail
	_ = &v
	var _ **store.FleetRow = &v.Container
	var _ *store.Statistics = &v.Statistics
	var _ *[]store.DayCost = &v.Trend
	var _ *store.Profile = &v.User
	_ = store.UserDetail{Container: v.Container, Statistics: v.Statistics, Trend: v.Trend, User: v.User}
}

func _() {
	var v store.UserFilter
	_ = &v
	var _ *lifecycle.Status = &v.ContainerStatus
	var _ *instant.Day = &v.EndDate
	var _ **bool = &v.HasContainer
	var _ *[]int64 = &v.IDs
	var _ *string = &v.Keyword
	var _ *store.Period = &v.Period
	var _ *instant.Day = &v.StartDate
	var _ **int64 = &v.Status
	var _ *store.Tier = &v.Tier
	_ = store.UserFilter{ContainerStatus: v.ContainerStatus, HasContainer: v.HasContainer, IDs: v.IDs, Keyword: v.Keyword, Period: v.Period, Status: v.Status, Tier: v.Tier}
	var _ func() error = v.Check
	_ = store.UserFilter.Check
}

func _() {
	var v store.UserOverview
	_ = &v
	var _ *money.Amount = &v.Bonus
	var _ *money.Amount = &v.Cash
	var _ *money.Amount = &v.Consumption
	var _ *int64 = &v.Minutes
	var _ *int64 = &v.Payers
	var _ *int64 = &v.Spenders
	var _ *int64 = &v.Users
	_ = store.UserOverview{Bonus: v.Bonus, Cash: v.Cash, Consumption: v.Consumption, Minutes: v.Minutes, Payers: v.Payers, Spenders: v.Spenders, Users: v.Users}
}

const _ = store.VIP
const _ = store.WakeSignal

func _() {
	var v store.Wording
	_ = &v
	var _ *string = &v.Content
	var _ *string = &v.ContentEN
	var _ *instant.Instant = &v.CreatedAt
	var _ *string = &v.Kind
	var _ *string = &v.Title
	var _ *string = &v.TitleEN
	_ = store.Wording{Content: v.Content, ContentEN: v.ContentEN, CreatedAt: v.CreatedAt, Kind: v.Kind, Title: v.Title, TitleEN: v.TitleEN}
}

func _() {
	var v store.Work
	_ = &v
	var _ *int64 = &v.ID
	var _ *store.WorkKind = &v.Kind
	var _ *string = &v.Signal
	_ = store.Work{ID: v.ID, Kind: v.Kind, Signal: v.Signal}
	var _ func() string = v.WorkflowID
	_ = store.Work.WorkflowID
}

func _() {
	var v store.WorkKind
	_ = &v
	_ = (*string)(&v)
}

var _ func() http.Handler = web.Handler
var _ func(context.Context, string, *config.Config) (client.Client, error) = worker.Dial
var _ func(string, *config.Config) (client.Client, error) = worker.DialLazily
var _ func(client.Client, *store.Store) func() = worker.Dispatch
var _ func(interface{ RegisterWorkflow(any) }) = worker.Register
var _ *map[string]v1.IndexedValueType = &worker.SearchAttributes
var _ func(context.Context, client.Client, *activities.Activities) (func(), error) = worker.Start
var _ func(workflow.Context, workflows.Input) error = workflows.AppSession
var _ func(workflow.Context, workflows.CloudPCInput) error = workflows.CloudPC

func _() {
	var v workflows.CloudPCInput
	_ = &v
	var _ *bool = &v.ForceStop
	var _ *int64 = &v.ID
	_ = workflows.CloudPCInput{ForceStop: v.ForceStop, ID: v.ID}
}

var _ *temporal.SearchAttributeKeyInt64 = &workflows.CustomerID
var _ func(workflow.Context, workflows.Input) error = workflows.Delivery

const _ = workflows.ForceStopSignal

func _() {
	var v workflows.Input
	_ = &v
	var _ *int64 = &v.ID
	_ = workflows.Input{ID: v.ID}
}

var _ func(workflow.Context, workflows.JobInput) error = workflows.Job

func _() {
	var v workflows.JobInput
	_ = &v
	var _ *string = &v.Activity
	var _ *string = &v.Name
	var _ *time.Duration = &v.Retry
	_ = workflows.JobInput{Activity: v.Activity, Name: v.Name, Retry: v.Retry}
}

var _ func(workflow.Context, workflows.Input) error = workflows.Order
var _ *temporal.SearchAttributeKeyKeyword = &workflows.PCStatus
var _ func(workflow.Context, workflows.Input) error = workflows.Refund
var _ *temporal.SearchAttributeKeyInt64 = &workflows.SessionID

const _ = workflows.StateQuery
const _ = workflows.TaskQueue
