"""A scenario's requests arrive one by one. What would first-come, the service and hindsight each make of them?"""
