criterion:
  name: Half the storage in 30 days
  source: planning value
  release_share: 50 %
  within: 30 days
