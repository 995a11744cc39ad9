package trial

// assumption is something that the product takes to be true of the cloud.
type assumption struct {
	name     string
	claim    string
	ifBroken string // what that means for the product, and what to do
}

var (
	takesOrder = &assumption{"create", "The cloud takes an order for this hardware and image",
		"No customer can create a PC of this plan. Check the plan, UCLOUD_IMAGE_ID, UCLOUD_FIREWALL_ID and the key's rights."}
	boots = &assumption{"boot", "A new machine boots by itself",
		"A customer's create would fail, free of charge. Check the image in the CompShare console."}
	takesScheduledStop = &assumption{"scheduled stop", "A scheduled stop can be set and read back",
		"While cloudpc is down, nothing stops a PC whose money has run out, and you pay for it. Check UCLOUD_PROJECT_ID and the key's rights."}
	isAsOrdered = &assumption{"hardware", "The machine is what was ordered",
		"Customers would pay for hardware or an image that they do not get."}
	isPayAsYouGo = &assumption{"billing", "The machine is billed as Postpay",
		"You may pay for every PC in advance, and while it is stopped. Look at the account's bill now."}
	hasAddress = &assumption{"address", "A running machine has a public address",
		"Customers would be billed for a PC that they cannot connect to."}
	desktopAnswers = &assumption{"desktop", "The desktop answers after the first boot",
		"Customers would be billed for a desktop shown as unreachable. Check DESKTOP_PORT, UCLOUD_FIREWALL_ID, the image and this host's firewall."}
	isListed = &assumption{"listing", "A new machine is listed under its name",
		"After a lost reply to a create, cloudpc would order a second machine, and might never find the first."}
	reportsLoad = &assumption{"load", "The cloud reports CPU and GPU load",
		"The idle stop only reminds, unless a customer chooses to stop whatever the load. Put UBoltAgent and the NVIDIA driver in the image."}
	movesScheduledStop = &assumption{"moved stop", "A scheduled stop can be moved a day ahead, and back",
		"The dead-man switch could not follow a balance, so it might be missing, or stop a paying customer."}
	stops = &assumption{"stop", "A running machine stops when it is told to",
		"A customer's stop would end their bill but not yours."}
	reportsStopTime = &assumption{"stop time", "The cloud says when the machine stopped",
		"A PC stopped outside cloudpc would be billed to the wrong minute. Check this host's clock with `cloudpc doctor`."}
	keepsDisk = &assumption{"reclaim", "A stopped machine is not due for reclaim before the seventh day",
		"Keep-alive boots, which come two days before the reclaim, may be too late or far too frequent. Disks are at risk."}
	starts = &assumption{"start", "A stopped machine starts when it is told to",
		"Customers could not start a PC again."}
	takesScheduledStopAgain = &assumption{"schedule again", "A scheduled stop can be set after a start too",
		"Only a PC's first session would have a dead-man switch."}
	reportsStartTime = &assumption{"start time", "The cloud says when the machine last started",
		"Minutes between a shutdown and a boot that cloudpc did not see would not be given back."}
	resetsPassword = &assumption{"password", "A password that is set while the machine is off is the one reported after a start",
		"Password resets would not work, and a PC that changes hands in a team might not start."}
	desktopAnswersAgain = &assumption{"desktop again", "The desktop answers after a start",
		"Customers would be billed for a desktop shown as unreachable from their second session on. Check the image."}
	scheduledStopFires = &assumption{"stop fires", "The cloud stops the machine at the scheduled time",
		"The dead-man switch cannot be relied on: it may stop a paying customer, or leave you paying while cloudpc is down."}
	cancelsScheduledStop = &assumption{"cancelled stop", "A stopped machine's scheduled stop can be cancelled",
		"The last session's dead-man switch could stop the next one."}
	terminates = &assumption{"terminate", "A stopped machine can be terminated, and is then no longer shown",
		"Deleted PCs would stay in `deleting`, and you would go on paying for their disks."}
)

// assumptions are in the order in which a trial judges them.
var assumptions = []*assumption{
	takesOrder, boots, takesScheduledStop, isAsOrdered, isPayAsYouGo, hasAddress, desktopAnswers, isListed, reportsLoad,
	movesScheduledStop, stops, reportsStopTime, keepsDisk, starts, takesScheduledStopAgain, reportsStartTime, resetsPassword,
	desktopAnswersAgain, scheduledStopFires, cancelsScheduledStop, terminates,
}
