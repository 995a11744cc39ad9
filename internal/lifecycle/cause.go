package lifecycle

import "cloudpc/internal/i18n"

// Cause says, in terms fit for a customer, why a command failed or a PC was stopped.
type Cause string

// The causes.
const (
	NoGPU            Cause = "no_gpu"
	CloudUnreachable Cause = "cloud_unreachable"
	CloudRefused     Cause = "cloud_refused"
	CloudQuota       Cause = "cloud_quota"
	CloudArrears     Cause = "cloud_arrears"
	TimedOut         Cause = "timed_out"
	InstallFailed    Cause = "install_failed"
	MachineGone      Cause = "machine_gone"
	ImageNotMade     Cause = "image_failed"
	ImageUnconfirmed Cause = "image_unconfirmed"
	NeedsFullBoot    Cause = "needs_start"
	BackingUp        Cause = "backing_up"
	Interrupted      Cause = "interrupted"
	WithoutGPU       Cause = "without_gpu"

	Requested           Cause = "requested"
	Forced              Cause = "force_stop"
	DeletedByStaff      Cause = "force_delete"
	InsufficientBalance Cause = "insufficient_balance"
	StopTimer           Cause = "stop_timer"
	DailyCap            Cause = "daily_cap"
	Idle                Cause = "idle"
	AccountDisabled     Cause = "account_disabled"
	StoppedAtCloud      Cause = "stopped_at_cloud"
	RebootHung          Cause = "reboot_hung"
	NoSession           Cause = "no_session"
	Superseded          Cause = "superseded"
	Refunded            Cause = "refund"
	ImageGone           Cause = "image_gone"
	Unused              Cause = "unused"

	MemberDailyCap   Cause = "member_daily_cap"
	MemberMonthlyCap Cause = "member_monthly_cap"
	MemberDisabled   Cause = "member_disabled"
	MemberRemoved    Cause = "member_removed"
	GivenToAnother   Cause = "handed_over"
	StoppedByManager Cause = "stopped_by_manager"
	DeletedByManager Cause = "deleted_by_manager"
	RequestedByStaff Cause = "requested_by_staff"

	Scheduled        Cause = "schedule"
	StartMissed      Cause = "start_missed"
	NotReady         Cause = "not_ready"
	BeingSaved       Cause = "being_saved"
	BeingReinstalled Cause = "being_reinstalled"
	ChangingPlan     Cause = "changing_plan"
	Restored         Cause = "restore"
	scheduleSaved    Cause = "schedule_saved"
	scheduleRemoved  Cause = "schedule_removed"
	schedulePaused   Cause = "schedule_paused"
	runSkipped       Cause = "start_skipped"
	skipUndone       Cause = "skip_undone"
)

var causeText = map[Cause]i18n.Text{
	NoGPU:            i18n.T("暂时没有空闲的 GPU，未产生费用，请稍后再试", "No GPU is free right now. Nothing was charged; try again later"),
	CloudUnreachable: i18n.T("云服务暂时没有响应，此期间不计费", "The cloud is not responding. This time is not charged"),
	CloudRefused:     i18n.T("云服务拒绝了此操作，请联系客服", "The cloud refused the request; please contact support"),
	CloudQuota:       i18n.T("云电脑名额已满，请联系客服", "No more cloud PCs are available; please contact support"),
	CloudArrears:     i18n.T("云服务暂不可用，请联系客服", "The cloud is unavailable for now; please contact support"),
	TimedOut:         i18n.T("云服务未能按时完成操作，此期间不计费", "The cloud did not finish in time. This time is not charged"),
	InstallFailed:    i18n.T("云电脑初始化失败，未产生费用，请重试", "The machine failed to install. Nothing was charged; try again"),
	MachineGone:      i18n.T("云端已找不到这台机器，您可以删除它并重新创建", "The cloud no longer has this machine. You can delete it and create another"),
	ImageNotMade:     i18n.T("云服务未能制作镜像，请稍后再试", "The cloud could not make the image; try again later"),
	ImageUnconfirmed: i18n.T("云服务未确认镜像已制作完成。如果之后完成，它会自动变为可用", "The cloud has not shown the image finished. If it does, the image becomes available by itself"),
	NeedsFullBoot:    i18n.T("云服务暂时无法为这台机器制作镜像，请先启动一次再试", "The cloud cannot make an image of this machine as it stands. Start the PC once, and try again"),
	BackingUp:        i18n.T("正在备份它的磁盘，未产生费用，请稍后再试", "Its disk is being backed up. Nothing was charged; try again later"),
	Interrupted:      i18n.T("操作因系统维护而中断", "It was interrupted by maintenance"),
	WithoutGPU:       i18n.T("GPU 售罄，改为无卡开机", "No GPU was in stock, so it was booted without one"),

	Requested:           i18n.T("用户操作", "Requested by the customer"),
	Forced:              i18n.T("被管理员强制停止", "Stopped by an administrator"),
	DeletedByStaff:      i18n.T("被管理员删除", "Deleted by an administrator"),
	InsufficientBalance: i18n.T("余额不足", "The balance ran out"),
	StopTimer:           i18n.T("已到定时关机时间", "The stop timer ran out"),
	DailyCap:            i18n.T("再用一分钟将超过每日消费上限", "Another minute would have passed the daily cap"),
	Idle:                i18n.T("空闲时间已到，自动关机", "It was idle for the set time"),
	AccountDisabled:     i18n.T("账号已被禁用", "The account was disabled"),
	StoppedAtCloud:      i18n.T("机器已在云端关机", "The machine was shut down at the cloud"),
	RebootHung:          i18n.T("机器重启或关机时卡住", "The machine hung while rebooting or shutting down"),
	NoSession:           i18n.T("机器在未计费的情况下运行", "The machine was running with no session"),
	Superseded:          i18n.T("已被之后的操作取消", "Cancelled by a later command"),
	Refunded:            i18n.T("退款申请已通过", "A refund was approved"),
	ImageGone:           i18n.T("云服务已不再提供这个镜像", "The cloud no longer offers this image"),
	Unused:              i18n.T("长期未使用，已超过保留期限", "It was unused for longer than PCs are kept"),

	MemberDailyCap:   i18n.T("再用一分钟将超过成员的每日额度", "Another minute would have passed the member's daily cap"),
	MemberMonthlyCap: i18n.T("再用一分钟将超过成员的每月额度", "Another minute would have passed the member's monthly cap"),
	MemberDisabled:   i18n.T("成员已被停用", "The member was disabled"),
	MemberRemoved:    i18n.T("成员已被移除", "The member was removed"),
	GivenToAnother:   i18n.T("云电脑已转交给其他成员", "The PC was handed to another member"),
	StoppedByManager: i18n.T("被负责人或团队管理员停止", "Stopped by the owner or a manager"),
	DeletedByManager: i18n.T("被负责人或团队管理员删除", "Deleted by the owner or a manager"),
	RequestedByStaff: i18n.T("客服代为操作", "Requested by staff for the customer"),

	Scheduled:        i18n.T("按每周计划执行", "As set in the weekly schedule"),
	StartMissed:      i18n.T("我们的服务当时中断，错过了开机时间", "Our service was down at the time, and came back too late"),
	NotReady:         i18n.T("云电脑当时尚未就绪，不能开机", "The PC was not ready to be started"),
	BeingSaved:       i18n.T("云电脑当时正在保存为镜像", "The PC was being saved as an image"),
	BeingReinstalled: i18n.T("云电脑当时正在重装", "The PC was being reinstalled"),
	ChangingPlan:     i18n.T("云电脑当时正在更换机型", "The PC's plan was being changed"),
	Restored:         i18n.T("系统已从备份恢复，最近的修改可能丢失", "Our records were restored from a backup, which may lack recent changes"),
	scheduleSaved:    i18n.T("保存每周计划", "The weekly schedule was saved"),
	scheduleRemoved:  i18n.T("删除每周计划", "The weekly schedule was removed"),
	schedulePaused:   i18n.T("每周计划已暂停", "The weekly schedule was paused"),
	runSkipped:       i18n.T("跳过下一次开机", "The next start was skipped"),
	skipUndone:       i18n.T("撤销跳过", "The skip was undone"),
}

// Text explains the cause to a customer. It is empty for none.
func (c Cause) Text() i18n.Text { return causeText[c] }

// TextFor is Text for the failure of a command. Only a reboot can fail while the PC goes on being charged for.
func (c Cause) TextFor(command Command) i18n.Text {
	if command == Reboot && c == CloudUnreachable {
		return i18n.T("云服务暂时没有响应，可能未能重启。云电脑仍在计费", "The cloud is not responding, so it may not have rebooted. The PC is still being charged for")
	}
	return c.Text()
}

// EndText is Text for why a session ended. A bill is read long afterwards, so it gives no advice.
func (c Cause) EndText() i18n.Text {
	if c == MachineGone {
		return i18n.T("云端已找不到这台机器", "The cloud no longer had the machine")
	}
	return c.Text()
}

// RunText is Text for why a schedule did not start a PC.
func (c Cause) RunText() i18n.Text {
	switch c {
	case InsufficientBalance:
		return i18n.T("余额不足", "The balance was too low")
	case NoGPU:
		return i18n.T("整个时段都没有空闲的 GPU，未产生费用", "No GPU became free during the slot. Nothing was charged")
	case StopTimer:
		return i18n.T("机器启动前已到关机时间，未产生费用", "Its stop time came before it had booted. Nothing was charged")
	}
	return c.EndText()
}

// CauseText explains a PC's state to its customer. A delete that has failed needs nothing of them, whatever the cause.
func CauseText(status, goal Status, cause Cause) i18n.Text {
	if status == Error && goal == Deleted {
		return i18n.T("仍在删除中，系统会持续重试，此期间不计费", "Still deleting; we keep trying. This time is not charged")
	}
	return cause.Text()
}

// staffCauseText has the causes of an error, in terms of what staff can mend.
var staffCauseText = map[Cause]i18n.Text{
	NoGPU:            i18n.T("云端库存不足", "the cloud is out of stock"),
	CloudUnreachable: i18n.T("云端多次未给出有效答复", "the cloud gave no usable answer in several tries"),
	CloudRefused:     i18n.T("云端拒绝了请求", "the cloud refused the call"),
	CloudQuota:       i18n.T("云账户的实例配额已满", "the cloud account's instance quota is reached"),
	CloudArrears:     i18n.T("云账户已欠费", "the cloud account is in arrears"),
	TimedOut:         i18n.T("云端未在期限内完成", "the cloud did not finish by the deadline"),
	InstallFailed:    i18n.T("镜像安装失败", "the image failed to install"),
}
