// Package model holds the bounded-diameter spanning tree problem: a weighted
// [Graph], a [Problem] that limits a tree's diameter or its depth from a root,
// a [Tree], and [Verify], which checks a tree without trusting its source. A
// problem may also have several roots, optional sites, and limits on degrees
// and edges; [Evaluate] returns the [Plan] that a set of edges then makes.
//
// Vertices are the integers 0 to Order()-1. Each has a distinct text label,
// used in files and messages. Diameter and depth count edges, not weight.
package model
