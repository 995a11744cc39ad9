package fault

import "net/http"

// The refusals of a member's start.
var (
	MemberDailyCapReached   = define(http.StatusBadRequest, "MEMBER_DAILY_CAP_REACHED", "继续使用会超过该成员的每日额度（%s元），明天或调高额度后可以继续", "Another minute would pass the member's daily cap of ¥%s. It can run tomorrow, or once the cap is raised")
	MemberMonthlyCapReached = define(http.StatusBadRequest, "MEMBER_MONTHLY_CAP_REACHED", "继续使用会超过该成员的每月额度（%s元），下月或调高额度后可以继续", "Another minute would pass the member's monthly cap of ¥%s. It can run next month, or once the cap is raised")
	MemberInactive          = define(http.StatusBadRequest, "MEMBER_INACTIVE", "该成员已被停用或移除", "The member has been disabled or removed")
)

// The refusals of a change to a team's members.
var (
	TeamNotAllowed     = define(http.StatusBadRequest, "TEAM_NOT_ALLOWED", "该账号尚未开通团队功能，请联系客服开通", "The account may have no members; ask support to allow some")
	MemberLimitReached = define(http.StatusBadRequest, "MEMBER_LIMIT_REACHED", "成员人数最多为%d人，请先移除成员，或联系客服调高", "The team's limit on members is %d; remove one, or ask support for more")
	ImportInvalid      = define(http.StatusBadRequest, "IMPORT_INVALID", "第%d行有误，未添加任何人。%s", "Line %d is wrong, so nobody was added. %s")
	MemberNotFound     = define(http.StatusNotFound, "MEMBER_NOT_FOUND", "找不到该成员", "There is no such member")
	OwnerRunsManagers  = define(http.StatusForbidden, "OWNER_ONLY", "只有负责人可以添加、修改或移除团队管理员", "Only the owner may add, change or remove a manager")
)

// AnotherPC refuses a delete that was confirmed for the PC that its person had before.
var AnotherPC = define(http.StatusConflict, "ANOTHER_CONTAINER", "该成员现在的云电脑不是您确认删除的那一台，未删除", "This person now has another PC than the one that you confirmed, so it was not deleted")
