package login

import secretservice "github.com/zalando/go-keyring/secret_service"

// MayHold asks the Secret Service, which can be searched while it is locked.
// Without a session bus, the service or a default collection there is no keyring.
func (systemKeyring) MayHold(error) bool {
	service, err := secretservice.NewSecretService()
	if err != nil {
		return false
	}
	collection := service.GetLoginCollection()
	if _, err := collection.GetProperty("org.freedesktop.Secret.Collection.Locked"); err != nil {
		return false
	}
	items, err := service.SearchItems(collection, map[string]string{"service": keyringService, "username": keyringUser})
	return err != nil || len(items) > 0
}
