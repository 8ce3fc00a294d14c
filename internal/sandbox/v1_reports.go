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

func v1MembershipReport(p period) membershipFigures {
	r := membershipReport(p)
	r.Suspended = nil
	return r
}

// v1Devices is flat, where v2 nests the kinds of device under each span.
type v1Devices struct {
	reportStart
	TotalDay     series `json:"total_devices_1_day"`
	TotalWeek    series `json:"total_devices_7_day"`
	TotalMonth   series `json:"total_devices_28_day"`
	WindowsDay   series `json:"windows_devices_1_day"`
	WindowsWeek  series `json:"windows_devices_7_day"`
	WindowsMonth series `json:"windows_devices_28_day"`
	MacOSDay     series `json:"macos_devices_1_day"`
	MacOSWeek    series `json:"macos_devices_7_day"`
	MacOSMonth   series `json:"macos_devices_28_day"`
	LinuxDay     series `json:"linux_devices_1_day"`
	LinuxWeek    series `json:"linux_devices_7_day"`
	LinuxMonth   series `json:"linux_devices_28_day"`
	IOSDay       series `json:"ios_devices_1_day"`
	IOSWeek      series `json:"ios_devices_7_day"`
	IOSMonth     series `json:"ios_devices_28_day"`
	AndroidDay   series `json:"android_devices_1_day"`
	AndroidWeek  series `json:"android_devices_7_day"`
	AndroidMonth series `json:"android_devices_28_day"`
	OtherDay     series `json:"other_devices_1_day"`
	OtherWeek    series `json:"other_devices_7_day"`
	OtherMonth   series `json:"other_devices_28_day"`
}

func v1DevicesReport(p period) v1Devices {
	r := devicesReport(p)
	return v1Devices{
		reportStart: r.reportStart,
		TotalDay:    r.Day["total"], TotalWeek: r.Week["total"], TotalMonth: r.Month["total"],
		WindowsDay: r.Day["windows"], WindowsWeek: r.Week["windows"], WindowsMonth: r.Month["windows"],
		MacOSDay: r.Day["macos"], MacOSWeek: r.Week["macos"], MacOSMonth: r.Month["macos"],
		LinuxDay: r.Day["linux"], LinuxWeek: r.Week["linux"], LinuxMonth: r.Month["linux"],
		IOSDay: r.Day["ios"], IOSWeek: r.Week["ios"], IOSMonth: r.Month["ios"],
		AndroidDay: r.Day["android"], AndroidWeek: r.Week["android"], AndroidMonth: r.Month["android"],
		OtherDay: r.Day["other"], OtherWeek: r.Week["other"], OtherMonth: r.Month["other"],
	}
}
