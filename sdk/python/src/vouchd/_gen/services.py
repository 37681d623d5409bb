# Generated from proto/ by `npm run generate`. Do not edit.
"""A generated client for each service."""

from typing import Any

from vouchd._gen.vouchd.v1.agent_connect import AgentServiceClient, AgentServiceClientSync
from vouchd._gen.vouchd.v1.attestation_connect import AttestationServiceClient, AttestationServiceClientSync
from vouchd._gen.vouchd.v1.audit_connect import AuditServiceClient, AuditServiceClientSync
from vouchd._gen.vouchd.v1.certificate_connect import CertificateServiceClient, CertificateServiceClientSync
from vouchd._gen.vouchd.v1.federation_connect import FederationServiceClient, FederationServiceClientSync
from vouchd._gen.vouchd.v1.fleet_connect import FleetServiceClient, FleetServiceClientSync
from vouchd._gen.vouchd.v1.health_connect import HealthServiceClient, HealthServiceClientSync
from vouchd._gen.vouchd.v1.key_connect import KeyServiceClient, KeyServiceClientSync
from vouchd._gen.vouchd.v1.policy_connect import PolicyServiceClient, PolicyServiceClientSync
from vouchd._gen.vouchd.v1.tenant_connect import TenantServiceClient, TenantServiceClientSync
from vouchd._gen.vouchd.v1.token_connect import TokenServiceClient, TokenServiceClientSync


class RpcClients:
    def __init__(self, address: str, **options: Any) -> None:
        self.agent_service = AgentServiceClientSync(address, **options)
        self.attestation_service = AttestationServiceClientSync(address, **options)
        self.audit_service = AuditServiceClientSync(address, **options)
        self.certificate_service = CertificateServiceClientSync(address, **options)
        self.federation_service = FederationServiceClientSync(address, **options)
        self.fleet_service = FleetServiceClientSync(address, **options)
        self.health_service = HealthServiceClientSync(address, **options)
        self.key_service = KeyServiceClientSync(address, **options)
        self.policy_service = PolicyServiceClientSync(address, **options)
        self.tenant_service = TenantServiceClientSync(address, **options)
        self.token_service = TokenServiceClientSync(address, **options)


class AsyncRpcClients:
    def __init__(self, address: str, **options: Any) -> None:
        self.agent_service = AgentServiceClient(address, **options)
        self.attestation_service = AttestationServiceClient(address, **options)
        self.audit_service = AuditServiceClient(address, **options)
        self.certificate_service = CertificateServiceClient(address, **options)
        self.federation_service = FederationServiceClient(address, **options)
        self.fleet_service = FleetServiceClient(address, **options)
        self.health_service = HealthServiceClient(address, **options)
        self.key_service = KeyServiceClient(address, **options)
        self.policy_service = PolicyServiceClient(address, **options)
        self.tenant_service = TenantServiceClient(address, **options)
        self.token_service = TokenServiceClient(address, **options)
