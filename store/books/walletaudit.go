package books

import (
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

type dayAndKind struct {
	Day  instant.Day
	Kind wallet.Kind
}

// entryTotals adds up some entries of the ledger.
type entryTotals struct {
	Entries     int64
	Cash, Bonus money.Amount
}

func (t entryTotals) plus(e *wallet.Entry) entryTotals {
	return entryTotals{Entries: t.Entries + 1, Cash: t.Cash + e.Cash, Bonus: t.Bonus + e.Bonus}
}

// checkWallet reads a customer's entries once, and compares them with their chain, the wallet, the daily totals and the
// sessions. It returns how many entries it read.
func checkWallet(tx *db.Tx, userID int64, report chain.Report) int64 {
	var user wallet.User
	tx.Get(&user, `SELECT * FROM users WHERE id = ?`, userID)
	sessions, sessionsByID := loadAuditedSessions(tx, userID)
	total := entryTotals{Cash: user.ArchivedCash, Bonus: user.ArchivedBonus}
	byDay := map[dayAndKind]entryTotals{}
	byMember := memberTotals{}

	verifier := tx.AuditKey().Verify(userID, user.Chain, user.ArchivedCash, user.ArchivedBonus, "entry", report)
	err := db.Each(tx, func(e *wallet.Entry) error {
		verifier.Next(wallet.LinkOf(e))
		total = total.plus(e)
		key := dayAndKind{Day: e.Day, Kind: e.Kind}
		byDay[key] = byDay[key].plus(e)
		if e.Kind == wallet.MinuteCharge || e.Kind == wallet.MinuteGivenBack {
			checkMinute(sessionsByID[e.SessionID], e, report)
			byMember.add(sessionsByID[e.SessionID], e)
		}
		if e.Kind == wallet.OpeningBalance && (e.Seq != 1 || user.ImportedPhone == "") {
			report(userID, "entry %d is an opening balance, but not the first entry of an imported customer", e.ID)
		}
		return nil
	}, `SELECT * FROM ledger WHERE user_id = ? ORDER BY seq`, userID)
	tx.Fail(err)
	verifier.End()

	if user.Cash != total.Cash || user.Bonus != total.Bonus {
		report(userID, "the wallet holds %s cash and %s bonus, but its entries add up to %s and %s",
			user.Cash, user.Bonus, total.Cash, total.Bonus)
	}
	checkDailyTotals(tx, userID, byDay, report)
	checkArchivedTotals(tx, &user, report)
	for _, session := range sessions {
		checkSession(session, report)
	}
	checkScheduledSessions(sessions, report)
	checkGivenBackAmounts(tx, userID, report)
	checkMembers(tx, userID, byMember, sessions, report)
	return total.Entries
}

// checkGivenBackAmounts compares each minute that was given back with its charge, unless that has been archived.
func checkGivenBackAmounts(tx *db.Tx, userID int64, report chain.Report) {
	// The test for 'minute' changes no result, but lets a partial index serve.
	wrong := db.All[int64](tx, `SELECT r.id FROM ledger r JOIN sessions s ON s.id = r.session_id
		WHERE r.user_id = ? AND r.kind <> 'minute' AND r.kind = 'minute_refund' AND r.minute_index >= s.archived_charged
			AND NOT EXISTS (SELECT 1 FROM ledger l WHERE l.session_id = r.session_id AND l.minute_index = r.minute_index
				AND l.kind = 'minute' AND l.cash = -r.cash AND l.bonus = -r.bonus)
		ORDER BY r.seq`, userID)
	for _, entryID := range wrong {
		report(userID, "entry %d does not give back the cash and bonus that its minute was charged", entryID)
	}
}

// checkDailyTotals empties inLedger of the totals that it finds stored.
func checkDailyTotals(tx *db.Tx, userID int64, inLedger map[dayAndKind]entryTotals, report chain.Report) {
	type row struct {
		Day         instant.Day
		Kind        wallet.Kind
		Entries     int64
		Cash, Bonus money.Amount
	}
	rows := db.All[row](tx, `SELECT day, kind, entries - archived_entries AS entries, cash - archived_cash AS cash,
		bonus - archived_bonus AS bonus FROM daily_totals WHERE user_id = ? ORDER BY day, kind`, userID)
	for _, stored := range rows {
		key := dayAndKind{Day: stored.Day, Kind: stored.Kind}
		counted := inLedger[key]
		if counted != (entryTotals{Entries: stored.Entries, Cash: stored.Cash, Bonus: stored.Bonus}) {
			report(userID, "the %s total of %s is %s in %d entries, but the ledger has %s in %d",
				stored.Kind, stored.Day, stored.Cash+stored.Bonus, stored.Entries, counted.Cash+counted.Bonus, counted.Entries)
		}
		delete(inLedger, key)
	}
	for key := range inLedger {
		report(userID, "the %s entries of %s have no daily total", key.Kind, key.Day)
	}
}

func checkArchivedTotals(tx *db.Tx, user *wallet.User, report chain.Report) {
	var archived entryTotals
	tx.Get(&archived, `SELECT `+db.Sum("archived_entries")+` AS entries, `+db.Sum("archived_cash")+` AS cash, `+
		db.Sum("archived_bonus")+` AS bonus FROM daily_totals WHERE user_id = ?`, user.ID)
	checkpoint := entryTotals{Entries: user.ArchivedSeq, Cash: user.ArchivedCash, Bonus: user.ArchivedBonus}
	if archived != checkpoint {
		report(user.ID, "the daily totals of archived entries do not add up to the archive's checkpoint")
	}
}

// auditedSession is a session with what the entries read so far say of it.
type auditedSession struct {
	lifecycle.Session
	nextMinute       int64
	minutesGivenBack int64
	chargedAfterEnd  map[int64]bool // the minutes that began after its end, and were not given back
	chargedAfterStop map[int64]bool // the same, after its stop timer
}

func loadAuditedSessions(tx *db.Tx, userID int64) (sessions []*auditedSession, byID map[int64]*auditedSession) {
	byID = map[int64]*auditedSession{}
	for _, row := range db.All[lifecycle.Session](tx, `SELECT * FROM sessions WHERE user_id = ? ORDER BY id`, userID) {
		session := &auditedSession{
			Session: row, nextMinute: row.ArchivedCharged, minutesGivenBack: row.ArchivedRefunded,
			chargedAfterEnd: map[int64]bool{}, chargedAfterStop: map[int64]bool{},
		}
		sessions = append(sessions, session)
		byID[row.ID] = session
	}
	return sessions, byID
}

// checkMinute checks an entry that charges a minute or gives one back, and counts it in its session.
func checkMinute(s *auditedSession, e *wallet.Entry, report chain.Report) {
	if s == nil || s.MinuteMS <= 0 {
		report(e.UserID, "entry %d belongs to no session of theirs", e.ID)
		return
	}
	if e.Kind == wallet.MinuteGivenBack {
		s.minutesGivenBack++
		delete(s.chargedAfterEnd, e.MinuteIndex)
		delete(s.chargedAfterStop, e.MinuteIndex)
		return
	}
	if e.MinuteIndex != s.nextMinute {
		report(e.UserID, "entry %d is minute %d of session %d, where minute %d is due", e.ID, e.MinuteIndex, s.ID, s.nextMinute)
	}
	if e.Cash+e.Bonus != -s.Price || e.OccurredAt != s.Meter().Begins(e.MinuteIndex) {
		report(e.UserID, "entry %d does not have the price or the time of minute %d of session %d", e.ID, e.MinuteIndex, s.ID)
	}
	s.nextMinute = e.MinuteIndex + 1
	if s.EndedAt != 0 && e.OccurredAt >= s.EndedAt {
		s.chargedAfterEnd[e.MinuteIndex] = true
	}
	if s.PlannedEndAt.Due(e.OccurredAt) {
		s.chargedAfterStop[e.MinuteIndex] = true
	}
}

func checkSession(s *auditedSession, report chain.Report) {
	switch {
	case s.MinuteMS <= 0:
		report(s.UserID, "session %d has no length of minute", s.ID)
	case s.nextMinute != s.Charged || s.minutesGivenBack != s.Refunded:
		report(s.UserID, "session %d counts %d minutes and %d refunds, but the ledger has %d and %d",
			s.ID, s.Charged, s.Refunded, s.nextMinute, s.minutesGivenBack)
	case len(s.chargedAfterEnd) > 0:
		report(s.UserID, "session %d was charged %d minutes that began after its end", s.ID, len(s.chargedAfterEnd))
	case len(s.chargedAfterStop) > 0:
		report(s.UserID, "session %d was charged %d minutes that began after its schedule or timer was to stop it", s.ID, len(s.chargedAfterStop))
	case s.EndedAt != 0 && s.Charged < s.Meter().Before(s.EndedAt):
		report(s.UserID, "session %d lasted %d minutes, but only %d were charged", s.ID, s.Meter().Before(s.EndedAt), s.Charged)
	}
}
