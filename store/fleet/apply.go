package fleet

import (
	"fmt"

	"cloudpc/internal/lifecycle"
	"cloudpc/internal/metrics"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// applied is what an event leaves for its caller.
type applied struct {
	commandID int64           // of the command that it logged
	send      *lifecycle.Send // the cloud write that it authorised
}

// apply runs an event through the rules, and carries out its effects. The PC is saved when the payer is.
func (p *Payer) apply(pc *lockedPC, by caller.Caller, event lifecycle.Event) (applied, error) {
	world := p.worldOf(pc.PC.MemberID, by)
	// Few events need this, so an ordinary tick is spared the query.
	if _, isListing := event.(lifecycle.Listed); isListing || pc.PC.IdleStopAt.Due(world.Now) {
		world.Idle = readIdleWorld(p.Tx())
	}
	return p.applyIn(world, pc, by, event)
}

func (p *Payer) applyIn(world lifecycle.World, pc *lockedPC, by caller.Caller, event lifecycle.Event) (applied, error) {
	state, effects, err := lifecycle.Apply(pc.State, event, world)
	if err != nil {
		return applied{}, err
	}
	runner := effectRunner{tx: p.Tx(), payer: p, pc: pc, by: by, sessionID: pc.Session.ID}
	for _, effect := range effects {
		runner.run(effect)
	}
	state.Session.ID = runner.sessionID
	state.PC.SessionID = runner.sessionID
	pc.State = state
	return runner.result, nil
}

// applyAutomatic is apply for an event that nobody asked for, and that the rules therefore never refuse.
func (p *Payer) applyAutomatic(pc *lockedPC, event lifecycle.Event) applied {
	result, err := p.apply(pc, caller.Automatic, event)
	p.Tx().Fail(err)
	return result
}

// worldOf gathers what the rules need to know besides the state of a member's PC.
func (p *Payer) worldOf(memberID int64, by caller.Caller) lifecycle.World {
	tx := p.Tx()
	rules := settings.Of(tx)
	member := p.member(memberID)
	since := firstOpenDay(tx, p.loadedSessions())
	return lifecycle.World{
		Now: tx.Now(), Pace: tx.Pace(), RequestID: by.RequestID,
		Budget: budgetOf(tx, &p.User, rules, since), Allowance: allowanceOf(tx, member, since), WalletSessions: p.walletSessions,
		MinBalance: rules.MinBalance, AccountDisabled: p.User.Status != wallet.Enabled, MemberInactive: !member.IsActive(),
		HidesWallet: by.Realm == caller.Member && !by.IsManager, LongSessionMinutes: rules.LongSessionHours * 60,
	}
}

// effectRunner carries out the effects of one event on one PC.
type effectRunner struct {
	tx        *db.Tx
	payer     *Payer
	pc        *lockedPC
	by        caller.Caller
	sessionID int64 // of the latest session, as of the effect being run
	result    applied
}

func (r *effectRunner) run(effect lifecycle.Effect) {
	pc := &r.pc.PC
	switch e := effect.(type) {
	case lifecycle.BeginSession:
		r.beginSession(e)
	case lifecycle.Charge:
		r.charge(e)
	case lifecycle.GiveBack:
		r.giveBack(e)
	case lifecycle.LogCommand:
		r.logCommand(e)
	case lifecycle.LogFinished:
		r.logFinished(e)
	case lifecycle.FinishCommands:
		finishCommands(r.tx, pc.ID, e)
		r.tx.NotifyWatchersOf(db.CommandChanged, pc.UserID)
	case lifecycle.NoteCloudError:
		noteCloudError(r.tx, pc.ID, e)
	case lifecycle.Notify:
		r.notify(e)
	case lifecycle.NotifyManagers:
		r.payer.notifyManagers(e)
	case lifecycle.NotifyAllConcerned:
		r.payer.notifyAllConcerned(pc, e)
	case lifecycle.RaiseAlert, lifecycle.ResolveAlert:
		runAlertEffect(r.tx, messages.About{UserID: pc.UserID, PCID: pc.ID}, e)
	case lifecycle.ResolveAllAlerts:
		messages.ResolveAllOfPC(r.tx, pc.ID)
	case lifecycle.CloudAccountBlocked:
		raiseCloudAccountAlert(r.tx, e.Failure)
	case lifecycle.CloudAccountCleared:
		resolveCloudAccountAlert(r.tx, e.Failure)
	case lifecycle.Discard:
		discardMachine(r.tx, e)
	case lifecycle.BeginCopy:
		r.beginCopy(e)
	case lifecycle.RecordImage:
		r.recordImage(e)
	case lifecycle.DiscardImage:
		r.discardImage(e)
	case lifecycle.RecordPastHardware:
		r.recordPastHardware(e)
	case lifecycle.ForgetCertificate:
		r.tx.Exec(`DELETE FROM desktop_certificates WHERE container_id = ?`, pc.ID)
	case lifecycle.Send:
		r.result.send = &e
	default:
		r.tx.Fail(fmt.Errorf("PC %d: no code carries out the effect %T", pc.ID, effect))
	}
}

func (r *effectRunner) notify(e lifecycle.Notify) {
	pc := r.pc.PC
	if e.AboutSession {
		pc.MemberID = r.pc.Session.MemberID
	}
	r.payer.notifyOfPC(&pc, e.OnceKey, messages.Template(e.Message), e.Args...)
}

// runAlertEffect raises or resolves an alert about a PC or an orphan.
func runAlertEffect(tx *db.Tx, about messages.About, effect lifecycle.Effect) {
	switch e := effect.(type) {
	case lifecycle.RaiseAlert:
		if e.WholeFleet {
			about = messages.About{}
		}
		messages.Raise(tx, messages.Template(e.Message), about, e.Args...)
	case lifecycle.ResolveAlert:
		messages.Resolve(tx, messages.Template(e.Message), about)
	default:
		tx.Fail(fmt.Errorf("the effect %T is no alert", effect))
	}
}

func (r *effectRunner) beginSession(e lifecycle.BeginSession) {
	// The previous session is saved first, because the database allows a PC only one that is open.
	db.Save(r.tx, "sessions", e.Previous.ID, r.pc.saved.Session, e.Previous)
	session := e.New
	session.ID = r.tx.Insert("sessions", session)
	r.tx.CountRows("sessions", session.UserID, 1)
	attachStartingCommands(r.tx, session)
	r.pc.saved.Session = session
	r.sessionID = session.ID
}

func (r *effectRunner) charge(e lifecycle.Charge) {
	entry := r.payer.Debit(caller.Automatic, e.Price, wallet.Entry{
		Key: fmt.Sprintf("minute:%d:%d", r.sessionID, e.Minute), Kind: wallet.MinuteCharge,
		SessionID: r.sessionID, MinuteIndex: e.Minute, OccurredAt: e.Begins,
	})
	r.payer.minutesCharged++
	tx := r.tx
	addToMemberTotals(tx, r.pc.PC.MemberID, entry)
	tx.AfterCommit(func() { metrics.ChargeLag.Observe(tx.Clock().Sub(e.Begins).Seconds()) })
}
