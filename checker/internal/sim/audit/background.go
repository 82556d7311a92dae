package audit

// backgroundTraffic may come at any time and in any amount, where a server has it.
var backgroundTraffic = mechanism{
	fields:     []string{"Server.Background", "Background.MaxPacket", "Background.Priority"},
	checkTrace: (*audit).checkBackgroundSizes,
}

// backgroundQueue gives the number of the queue that a frame of the background is in.
func (a *audit) backgroundQueue(r *row) (int, error) {
	server := &a.Servers[r.server]
	if server.Background == nil {
		return 0, a.fault(r, "cannot be there: the server has no background")
	}
	return server.QueueFor(server.Background.Priority), nil
}

func (a *audit) checkBackgroundSizes() error {
	for _, r := range a.rows {
		if r.hop != nil {
			continue
		}
		if err := a.checkSize(r, 0, amount(a.Servers[r.server].Background.MaxPacket)); err != nil {
			return err
		}
	}
	return nil
}
