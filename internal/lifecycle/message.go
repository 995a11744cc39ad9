package lifecycle

import "cloudpc/internal/i18n"

// Message is a kind of notice or alert. Its content has fmt verbs.
type Message struct {
	Kind    string
	Title   i18n.Text
	Content i18n.Text
}

// The notices for a PC's customer.
var (
	timeLowNotice = Message{
		Kind:    "time_low",
		Title:   i18n.T("云电脑即将因余额不足停止", "Your cloud PC will stop soon"),
		Content: i18n.T("余额已不够使用%d分钟。请立即保存工作，或充值后继续使用。", "The balance pays for less than %d more minutes. Save your work now, or top up to carry on."),
	}
	noFundsNotice = Message{
		Kind:    "stopped_no_funds",
		Title:   i18n.T("云电脑已因余额不足停止", "Your cloud PC stopped: the balance ran out"),
		Content: i18n.T("磁盘上的文件仍然保留，充值后即可重新启动。", "The files on its disk are kept. Top up, and you can start it again."),
	}
	stoppedNotice = Message{
		Kind:    "stopped",
		Title:   i18n.T("云电脑已停止", "Your cloud PC has stopped"),
		Content: i18n.T("原因：%s。计费已结束。", "%s. Billing has ended."),
	}
	forcedNotice = Message{
		Kind:    "force_stopped",
		Title:   i18n.T("云电脑被强制停止", "Your cloud PC was stopped by staff"),
		Content: i18n.T("原因：%s。计费已结束，如有疑问请联系客服。", "%s. Billing has ended. Contact support if you have questions."),
	}
	deletedNotice = Message{
		Kind:    "force_deleted",
		Title:   i18n.T("云电脑被管理员删除", "Your cloud PC was deleted by staff"),
		Content: i18n.T("“%s”及其磁盘上的文件将被销毁，计费已结束。如有疑问请联系客服。", `"%s" and the files on its disk are being destroyed. Billing has ended. Contact support if you have questions.`),
	}
	givenBackNotice = Message{
		Kind:    "minutes_refunded",
		Title:   i18n.T("已退还关机期间的费用", "Minutes given back"),
		Content: i18n.T("机器在其中%d分钟并未运行，%s元已退回余额。", "The machine was off for %d of the minutes charged, so ¥%s is back in your balance."),
	}
	reclaimNotice = Message{
		Kind:    "reclaim",
		Title:   i18n.T("云电脑的磁盘即将被回收", "Your cloud PC's disk will be reclaimed"),
		Content: i18n.T("云服务将于 %s 回收长期关机的机器，文件无法恢复。在此之前启动一次即可保留。", "The cloud destroys machines that stay off, and this one is due at %s. Start it once before then to keep its files."),
	}
	goneNotice = Message{
		Kind:    "machine_gone",
		Title:   i18n.T("云端已找不到您的云电脑", "Your cloud PC is missing at the cloud"),
		Content: i18n.T("此后的时间不计费。您可以联系客服，或删除它并重新创建。", "The time since it went missing is not charged. Contact support, or delete it and create another."),
	}
	createFailedNotice = Message{
		Kind:    "create_failed",
		Title:   i18n.T("云电脑创建失败", "Your cloud PC could not be created"),
		Content: i18n.T("云服务未能按时完成创建，未产生费用，请重新创建。", "The cloud did not finish in time. Nothing was charged; please create it again."),
	}
	waitOverNotice = Message{
		Kind:    "no_gpu",
		Title:   i18n.T("未等到空闲的 GPU", "No GPU became free"),
		Content: i18n.T("等待已结束，未产生费用，请稍后再启动。", "The wait is over, and nothing was charged. Try starting later."),
	}
)

// The alerts for staff.
var (
	pcErrorAlert = Message{
		Kind:    "pc_error",
		Title:   i18n.T("云电脑状态异常", "A PC is in error"),
		Content: i18n.T("云电脑 %d（用户 %d）：%s", "PC %d of customer %d: %s"),
	}
	deadmanAlert = Message{
		Kind:    "deadman_failed",
		Title:   i18n.T("云端定时关机设置失败", "A dead-man switch could not be set"),
		Content: i18n.T("云电脑 %d（用户 %d）：若 cloudpc 此时宕机，这台机器不会自行关机。系统会继续重试。", "PC %d of customer %d would not stop by itself if cloudpc went down now. It keeps being tried."),
	}
	keepAliveAlert = Message{
		Kind:    "keep_alive_failed",
		Title:   i18n.T("保活开机多次失败", "A keep-alive boot keeps failing"),
		Content: i18n.T("云电脑 %d（用户 %d）的磁盘将于 %s 被回收。系统会继续重试。", "The disk of PC %d of customer %d will be reclaimed at %s. It keeps being tried."),
	}
	orphanAlert = Message{
		Kind:    "orphan",
		Title:   i18n.T("发现无主机器", "An orphan machine was found"),
		Content: i18n.T("%s（%s）不属于任何云电脑，将保持关机并保留磁盘，请分配给用户或删除。", "%s (%s) belongs to no PC. It is kept off, with its disk, until you give it to a customer or delete it."),
	}
	orphanKeepAliveAlert = Message{
		Kind:    keepAliveAlert.Kind,
		Title:   keepAliveAlert.Title,
		Content: i18n.T("无主机器 %s（%s）的磁盘将于 %s 被回收。系统会继续重试。", "The disk of the orphan %s (%s) will be reclaimed at %s. It keeps being tried."),
	}
)

// ManyMissingAlert asks staff whether the machines that vanished together are really gone.
var ManyMissingAlert = Message{
	Kind:    "many_missing",
	Title:   i18n.T("多台机器同时从云端消失", "Many machines vanished at once"),
	Content: i18n.T("云端找不到%d台机器。请检查密钥、项目和地域；确认本告警后，它们才会被判定为丢失。", "The cloud does not show %d machines. Check the keys, project and region. None counts as gone until you acknowledge this alert."),
}
