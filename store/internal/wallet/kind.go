package wallet

import (
	"slices"
	"strings"

	"cloudpc/internal/i18n"
)

// ChangeType is how the balance log groups entries.
type ChangeType string

// The change types.
const (
	Recharge ChangeType = "recharge"
	Deduct   ChangeType = "deduct"
	// GivenBack is money that returns to the wallet. The API calls it a refund, but nothing is paid out.
	GivenBack ChangeType = "refund"
	// Payout is the cash of a refund, as it leaves the wallet or fails to.
	Payout ChangeType = "payout"
	// NodeCredit is bonus that a node earned or moved. Nobody paid for it, so it is no top-up.
	NodeCredit ChangeType = "node_credit"
	// Opening is what a customer brought from another system. It was paid for and invoiced there, so it is no top-up.
	Opening ChangeType = "opening"
)

// Values lists the change types.
func (ChangeType) Values() []string {
	return []string{"recharge", "deduct", "refund", "payout", "node_credit", "opening"}
}

// Kind is why an entry was posted.
type Kind string

// Every kind of entry.
const (
	MinuteCharge    Kind = "minute"
	MinuteGivenBack Kind = "minute_refund"
	AppCharge       Kind = "app_usage"
	OverdraftRepaid Kind = "overdraft_repaid"
	TopUp           Kind = "top_up"
	StaffCredit     Kind = "staff_credit"
	StaffDebit      Kind = "staff_debit"
	// StaffReversal is a negative top-up, so that every figure which counted the credit loses it again.
	StaffReversal  Kind = "staff_reversal"
	WriteOff       Kind = "write_off"
	RefundPayout   Kind = "payout"
	RefundReturned Kind = "payout_return"
	BonusLapse     Kind = "bonus_lapse"
	BonusRestore   Kind = "bonus_restore"
	NodeEarned     Kind = "node_earned"
	NodeGiven      Kind = "node_given"
	NodeReceived   Kind = "node_received"
	OpeningBalance Kind = "opening_balance"
)

// KindInfo says how entries of one kind are counted and shown.
type KindInfo struct {
	Change   ChangeType
	Spending bool // it counts toward the customer's cost and daily cap, and toward income
	Text     i18n.Text
}

var kinds = map[Kind]KindInfo{
	MinuteCharge:    {Change: Deduct, Spending: true, Text: i18n.T("云电脑按分钟计费", "Cloud PC, one minute")},
	MinuteGivenBack: {Change: GivenBack, Spending: true, Text: i18n.T("退还关机期间的费用", "A minute given back: the machine was off")},
	AppCharge:       {Change: Deduct, Spending: true, Text: i18n.T("应用消费", "Use of an app")},
	OverdraftRepaid: {Change: Deduct, Spending: true, Text: i18n.T("以现金余额偿还透支", "Overdraft repaid from cash")},
	TopUp:           {Change: Recharge, Text: i18n.T("在线充值", "Online top-up")},
	StaffCredit:     {Change: Recharge, Text: i18n.T("管理员充值", "Credit from staff")},
	StaffDebit:      {Change: Deduct, Text: i18n.T("管理员扣减", "Deduction by staff")},
	StaffReversal:   {Change: Recharge, Text: i18n.T("管理员撤销充值", "Credit taken back by staff")},
	WriteOff:        {Change: Deduct, Text: i18n.T("销户时赠送余额作废", "Bonus written off on closing")},
	RefundPayout:    {Change: Payout, Text: i18n.T("退款", "Refund approved")},
	RefundReturned:  {Change: Payout, Text: i18n.T("退款失败，退回余额", "A refund failed, and is back in the balance")},
	BonusLapse:      {Change: Deduct, Text: i18n.T("退款时赠送余额作废", "Bonus lapsed with a refund")},
	BonusRestore:    {Change: GivenBack, Text: i18n.T("退款失败，恢复赠送余额", "Bonus restored: the refund failed")},
	NodeEarned:      {Change: NodeCredit, Text: i18n.T("节点贡献所得", "Earned by a node")},
	NodeGiven:       {Change: NodeCredit, Text: i18n.T("节点额度转出", "Given by a node")},
	NodeReceived:    {Change: NodeCredit, Text: i18n.T("节点额度转入", "Received from a node")},
	OpeningBalance:  {Change: Opening, Text: i18n.T("从原系统转入的期初余额", "Opening balance, brought from the earlier system")},
}

// Describe says how entries of a kind are counted and shown.
func Describe(kind Kind) KindInfo { return kinds[kind] }

// SpendingKinds is the SQL list of the kinds that count as spending.
var SpendingKinds = kindsWhere(func(k KindInfo) bool { return k.Spending })

// MinuteKinds is the SQL list of the kinds that charge a PC's minute or give it back.
var MinuteKinds = listOf(MinuteCharge, MinuteGivenBack)

// KindsOf returns the SQL list of the kinds of one change type.
func KindsOf(change ChangeType) string {
	return kindsWhere(func(k KindInfo) bool { return k.Change == change })
}

func kindsWhere(matches func(KindInfo) bool) string {
	var matching []Kind
	for kind, info := range kinds {
		if matches(info) {
			matching = append(matching, kind)
		}
	}
	return listOf(matching...)
}

func listOf(listed ...Kind) string {
	names := []string{"''"} // An empty list would not be valid SQL.
	for _, kind := range listed {
		names = append(names, "'"+string(kind)+"'")
	}
	slices.Sort(names)
	return "(" + strings.Join(names, ", ") + ")"
}
