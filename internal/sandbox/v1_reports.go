package sandbox

func v1StorageReport(p period) storage[map[string]int] {
	r := storageReport(p)
	buckets := each(r.Buckets, func(day []storageBucket) map[string]int {
		if len(day) == 0 {
			return nil
		}
		users := map[string]int{}
		for _, b := range day {
			users[b.Bucket+"B"] = b.Users
		}
		return users
	})
	return storage[map[string]int]{r.reportStart, r.Total, r.Shared, r.Unshared, r.Folders, buckets}
}

func v1MembershipReport(p period) membership {
	r := membershipReport(p)
	r.Suspended = nil
	return r
}

// v1DevicesReport is flat: the start date, and a series for each of 21 names.
func v1DevicesReport(p period) map[string]any {
	r := devicesReport(p)
	flat := map[string]any{"start_date": r.Start}
	for span, active := range map[string]platforms{"1_day": r.Day, "7_day": r.Week, "28_day": r.Month} {
		for name, values := range active {
			flat[name+"_devices_"+span] = values
		}
	}
	return flat
}
