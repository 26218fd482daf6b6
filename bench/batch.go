package main

func reportBatch(int) error { return nil }
