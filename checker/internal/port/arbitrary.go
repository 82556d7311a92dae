package port

import "nclint/checker/internal/model"

// arbitrary sends whenever anything waits, in any order.
func arbitrary(*model.Network, *model.Server) Port { return Port{WorkConserving: true} }
