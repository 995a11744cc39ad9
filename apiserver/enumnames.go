package apiserver

import (
	"cmp"
	"reflect"
	"strings"

	"cloudpc/internal/i18n"
	"cloudpc/store/payments"
)

// enumNames words the codes of enumerations. Where a code has two meanings, its key names the Go type too, as in
// "OrderStatus.pending".
var enumNames = map[string]i18n.Text{
	"creating":                   i18n.T("创建中", "Creating"),
	"stopped":                    i18n.T("已停止", "Stopped"),
	"starting":                   i18n.T("启动中", "Starting"),
	"running":                    i18n.T("运行中", "Running"),
	"stopping":                   i18n.T("停止中", "Stopping"),
	"deleting":                   i18n.T("删除中", "Deleting"),
	"deleted":                    i18n.T("已删除", "Deleted"),
	"error":                      i18n.T("异常", "Error"),
	"create":                     i18n.T("创建", "Create"),
	"start":                      i18n.T("启动", "Start"),
	"stop":                       i18n.T("停止", "Stop"),
	"delete":                     i18n.T("删除", "Delete"),
	"reboot":                     i18n.T("重启", "Reboot"),
	"reset_password":             i18n.T("重置密码", "Reset desktop password"),
	"save_image":                 i18n.T("保存镜像", "Save as an image"),
	"reinstall":                  i18n.T("重装系统", "Reinstall"),
	"change_plan":                i18n.T("更换配置", "Change plan"),
	"keep_alive":                 i18n.T("保活开机", "Keep-alive boot"),
	"change_schedule":            i18n.T("修改每周计划", "Change schedule"),
	"connect":                    i18n.T("连接", "Connect"),
	"set_timer":                  i18n.T("设置定时关机", "Set stop timer"),
	"hand_over":                  i18n.T("转交", "Hand over"),
	"pending":                    i18n.T("处理中", "In progress"),
	"success":                    i18n.T("成功", "Succeeded"),
	"failed":                     i18n.T("失败", "Failed"),
	"cancelled":                  i18n.T("已取消", "Cancelled"),
	"sent":                       i18n.T("已发送", "Sent"),
	"recharge":                   i18n.T("充值", "Top-up"),
	"deduct":                     i18n.T("扣费", "Debit"),
	"refund":                     i18n.T("退还", "Given back"),
	"payout":                     i18n.T("退款", "Refund"),
	"user":                       i18n.T("用户", "Customer"),
	"admin":                      i18n.T("管理员", "Staff"),
	"system":                     i18n.T("系统", "System"),
	"operator":                   i18n.T("运维", "Operator"),
	"super_admin":                i18n.T("超级管理员", "Super admin"),
	"finance":                    i18n.T("财务", "Finance"),
	"analyst":                    i18n.T("数据分析", "Analyst"),
	"trial":                      i18n.T("试用", "Trial"),
	"normal":                     i18n.T("普通", "Normal"),
	"vip":                        i18n.T("VIP", "VIP"),
	"wrong_code":                 i18n.T("验证码错误", "Wrong code"),
	"wrong_password":             i18n.T("密码错误", "Wrong password"),
	"locked":                     i18n.T("已锁定", "Locked out"),
	"disabled":                   i18n.T("已禁用", "Disabled"),
	"kept":                       i18n.T("保留中", "Kept"),
	"assigned":                   i18n.T("已分配", "Given"),
	"ImageKind.orphan":           i18n.T("无主镜像", "Orphan"),
	"OwnerStatus.known":          i18n.T("已知", "Known"),
	"OwnerStatus.closed":         i18n.T("已注销", "Account closed"),
	"not_in_database":            i18n.T("不在数据库中", "Not in the database"),
	"OwnerStatus.unknown":        i18n.T("未知", "Unknown"),
	"catalogue":                  i18n.T("镜像目录", "Catalogue"),
	"own":                        i18n.T("自有镜像", "Own"),
	"move":                       i18n.T("迁移", "Move"),
	"rescue":                     i18n.T("抢救", "Rescue"),
	"making":                     i18n.T("制作中", "Being made"),
	"available":                  i18n.T("可用", "Available"),
	"withdrawn":                  i18n.T("已下架", "Withdrawn"),
	"Power.on":                   i18n.T("开机", "On"),
	"Power.off":                  i18n.T("关机", "Off"),
	"Power.busy":                 i18n.T("切换中", "Changing"),
	"Power.broken":               i18n.T("安装失败", "Failed to install"),
	"Power.unknown":              i18n.T("未知", "Unknown"),
	"Power.missing":              i18n.T("云端未找到", "Not at the cloud"),
	"mail":                       i18n.T("邮件", "Mail"),
	"alert_webhook":              i18n.T("告警 Webhook", "Alert webhook"),
	"notice_webhook":             i18n.T("通知 Webhook", "Notice webhook"),
	"wechat":                     i18n.T("微信支付", "WeChat Pay"),
	"alipay":                     i18n.T("支付宝", "Alipay"),
	"OrderStatus.pending":        i18n.T("待支付", "Awaiting payment"),
	"OrderStatus.paid":           i18n.T("已支付", "Paid"),
	"OrderStatus.expired":        i18n.T("已过期", "Expired"),
	"Span.day":                   i18n.T("日报", "Daily"),
	"Span.week":                  i18n.T("周报", "Weekly"),
	"Span.month":                 i18n.T("月报", "Monthly"),
	"per_seat":                   i18n.T("按人", "By the seat"),
	"per_use":                    i18n.T("按次", "By the use"),
	"per_minute":                 i18n.T("按分钟", "By the minute"),
	"per_token":                  i18n.T("按Token", "By the token"),
	"free":                       i18n.T("免费", "Free"),
	"ChangeType.opening":         i18n.T("期初余额", "Opening balance"),
	"node_credit":                i18n.T("节点额度", "Node credit"),
	"AppRequestStatus.pending":   i18n.T("待审核", "In review"),
	"AppRequestStatus.approved":  i18n.T("已通过", "Approved"),
	"AppRequestStatus.rejected":  i18n.T("已驳回", "Rejected"),
	"AppSessionStatus.open":      i18n.T("进行中", "Open"),
	"AppSessionStatus.closed":    i18n.T("已结算", "Settled"),
	"AppSessionStatus.timed_out": i18n.T("超时结算", "Timed out"),
	"DesktopOutcome.open":        i18n.T("连接中", "Open"),
	"browser_closed":             i18n.T("浏览器断开", "Closed by the browser"),
	"browser_silent":             i18n.T("浏览器无响应", "Browser fell silent"),
	"pc_closed":                  i18n.T("云电脑断开", "Closed by the PC"),
	"session_ended":              i18n.T("已关机", "PC stopped"),
	"address_changed":            i18n.T("地址已变更", "Address changed"),
	"signed_out":                 i18n.T("登录已失效", "Sign-in ended"),
	"turned_off":                 i18n.T("浏览器桌面已关闭", "Turned off by staff"),
	"no_answer":                  i18n.T("桌面无响应", "No answer"),
	"no_tls":                     i18n.T("桌面不支持 TLS", "No TLS"),
	"certificate_changed":        i18n.T("证书已变更", "Certificate changed"),
	"too_many":                   i18n.T("连接数已满", "Too many connections"),
	"interrupted":                i18n.T("服务中断", "Server interrupted"),
	"earned":                     i18n.T("贡献所得", "Earned"),
	"payoff":                     i18n.T("自动核销", "Paid off a debt"),
	"gift":                       i18n.T("手动充值", "Given"),
	"Role.admin":                 i18n.T("管理员", "Admin"),
	"zh":                         i18n.T("中文", "Chinese"),
	"en":                         i18n.T("英文", "English"),
	"owner":                      i18n.T("负责人", "Owner"),
	"manager":                    i18n.T("团队管理员", "Manager"),
	"member":                     i18n.T("成员", "Member"),
	"add_member":                 i18n.T("添加成员", "Add member"),
	"update_member":              i18n.T("修改成员", "Change member"),
	"reset_member_password":      i18n.T("重置登录密码", "Reset sign-in password"),
	"remove_member":              i18n.T("移除成员", "Remove member"),
}

// enumName words a code, or returns nothing if it has no words. The statuses of refunds and invoices have their own.
func enumName(code reflect.Value) i18n.Text {
	switch status := code.Interface().(type) {
	case payments.RefundStatus:
		return capitalized(status.Text())
	case payments.InvoiceStatus:
		return capitalized(status.Text())
	}
	return cmp.Or(enumNames[code.Type().Name()+"."+code.String()], enumNames[code.String()])
}

func capitalized(t i18n.Text) i18n.Text {
	if t.EN != "" {
		t.EN = strings.ToUpper(t.EN[:1]) + t.EN[1:]
	}
	return t
}

// orCode falls back on the code itself, which is better than an empty cell.
func orCode(words i18n.Text, code string) i18n.Text { return cmp.Or(words, i18n.Verbatim(code)) }
