permit (principal, action == Action::"orders:refund", resource)
when { principal.score >= 40 };
