package chain

import "cloudpc/internal/money"

// Report records one finding of an audit, on a customer or with 0 on none.
type Report func(userID int64, format string, args ...any)

// Verifier follows a chain from its checkpoint to its head, and reports each break.
type Verifier struct {
	key     Key
	owner   int64
	chain   Chain
	rowName string
	report  Report

	lastSeq int64
	lastMAC string
}

// Verify checks a chain's checkpoint, given the sums of its archived rows. Findings call each row a rowName.
func (k Key) Verify(owner int64, c Chain, cash, bonus money.Amount, rowName string, report Report) *Verifier {
	if c.ArchivedSeal != k.SealCheckpoint(owner, c, cash, bonus) {
		report(owner, "the archive checkpoint before the first %s was altered", rowName)
	}
	return &Verifier{key: k, owner: owner, chain: c, rowName: rowName, report: report, lastSeq: c.ArchivedSeq, lastMAC: c.ArchivedMAC}
}

// Next checks the next row.
func (v *Verifier) Next(row Link) {
	if row.Seq > v.lastSeq+1 {
		v.report(v.owner, "%d removed before %s %d", row.Seq-v.lastSeq-1, v.rowName, row.ID)
	} else if row.MAC != v.key.sign(v.lastMAC, row.Fields) {
		v.report(v.owner, "%s %d was edited or inserted", v.rowName, row.ID)
	}
	v.lastSeq = row.Seq
	v.lastMAC = row.MAC
}

// End checks that the last row is the one that the sealed head names.
func (v *Verifier) End() {
	c := v.chain
	if c.Seal != v.key.SealHead(v.owner, c) || c.Seq != v.lastSeq || c.MAC != v.lastMAC {
		v.report(v.owner, "the last %s is number %d of its chain, which does not match the sealed head (%d): rows were removed or added at the end",
			v.rowName, v.lastSeq, c.Seq)
	}
}
