package nodes

import (
	"cloudpc/store/apps"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
)

// AuditChecks lists this subject's part of the audit.
func AuditChecks() []func(*db.Tx, chain.Report) { return []func(*db.Tx, chain.Report){auditCredit} }

// auditCredit checks that credit came only from reported work, and otherwise only moved.
func auditCredit(tx *db.Tx, report chain.Report) {
	apps.ReportDailyDifferences(tx, report, "the credit from nodes differs from the ledger",
		`SELECT user_id, day, amount FROM node_entries
		UNION ALL SELECT user_id, day, -cash - bonus FROM daily_totals WHERE kind IN ('node_earned', 'node_received')`)
	apps.ReportDailyDifferences(tx, report, "the credit that their nodes gave differs from the ledger",
		`SELECT n.user_id, e.day, e.amount FROM node_entries e JOIN nodes n ON n.id = e.node_id WHERE e.kind <> 'earned'
		UNION ALL SELECT user_id, day, cash + bonus FROM daily_totals WHERE kind = 'node_given'`)
	earnedLessGiven := db.Sum("CASE kind WHEN 'earned' THEN amount ELSE -amount END")
	overCredited := db.All[nodeRow](tx, `SELECT id, user_id, credit FROM nodes n
		WHERE credit > (SELECT `+earnedLessGiven+` FROM node_entries WHERE node_id = n.id) ORDER BY id`)
	for _, node := range overCredited {
		report(node.UserID, "node %d has %s of credit, which is more than it has earned and not given", node.ID, node.Credit)
	}
}
