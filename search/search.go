// Package search looks for the strategy that wins most for the coalition.
package search
