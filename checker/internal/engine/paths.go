package engine

// DelayRange bounds the delay along one of a flow's paths, from below and from above. Replicas count as one path.
func (e *Engine) DelayRange(flow, path int) (least, most float64) {
	queries := e.queries(Target{FlowDelay, flow})
	if !e.Net.Flows[flow].Replicated {
		queries = queries[path : path+1]
	}
	return e.leastDelay(flow, path), worstOf(queries, e.best).Value
}
