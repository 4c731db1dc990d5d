def test_shapes_that_cannot_be_used_are_the_fault_of_the_request(site):
    response = site.client.post("/shacl", files={"files": ("mine.ttl", b"<a> <b>")}, headers=site.owner)
    assert response.status_code == 422
    assert response.json()["detail"].startswith("mine.ttl:1: this is not valid RDF")
