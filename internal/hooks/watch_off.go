//go:build !karat_watch_hooks

package hooks

const isWatched = false

func watch(string) {}
