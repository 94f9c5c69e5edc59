(** * The arithmetic of the bound

    The paper's measure is replaced by counting. [c l] is the number of steps so far on a branch
    that took a λ of depth l or less; at l = d + 1, the steps (if) count too. A step copies only
    what is deeper than itself, and that is a chain of subterms of M, one for each shallower step.
    So the λ up to depth l that there ever are number at most m + m²·[c (l - 1)]². *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Weight Safety.

Definition below (c : nat -> nat) : nat -> nat := 0 .: c.

(** After one more step, at depth k. *)
Definition spend (k : nat) (c : nat -> nat) (l : nat) : nat := c l + up_to l k.

Definition budget (m : nat) (c : nat -> nat) (l : nat) : nat := m + m * m * (below c l * below c l).

Lemma below_spend k c l : below (spend k c) l = below c l + if k <? l then 1 else 0.
Proof. destruct l; unfold spend, up_to; cbn [below extend]; compare; lia. Qed.

Lemma budget_spend m k c l :
  budget m c l + (if k <? l then m * (m * below (spend k c) l) else 0) <= budget m (spend k c) l.
Proof. unfold budget. rewrite below_spend. compare; nia. Qed.

Lemma cubes m l : m ^ 3 ^ S l = m ^ 3 ^ l * m ^ 3 ^ l * m ^ 3 ^ l.
Proof. rewrite <- !Nat.pow_add_r. f_equal. simpl. lia. Qed.

Lemma cube_least m l : 2 <= m -> m * m * m <= m ^ 3 ^ S l.
Proof.
  intros. replace (m * m * m) with (m ^ 3 ^ 1) by (simpl; lia).
  apply Nat.pow_le_mono_r, Nat.pow_le_mono_r; lia.
Qed.

(** Lemma 13 *)
Lemma budget_bound m c : 2 <= m -> (forall l, c l <= budget m c l) -> forall l, c l <= m ^ 3 ^ S l.
Proof.
  intros Hm H. induction l as [|l IH]; rewrite H; unfold budget; cbn [below extend].
  - simpl. nia.
  - rewrite (cubes m (S l)). pose proof (cube_least m l Hm). set (X := m ^ 3 ^ S l) in *.
    assert (c l * c l <= X * X) by now apply Nat.mul_le_mono.
    assert (2 * (m * m) <= X) by nia. assert (1 <= X * X) by nia.
    transitivity (2 * (m * m) * (X * X)); [|nia].
    assert (m * m * (c l * c l) <= m * m * (X * X)) by now apply Nat.mul_le_mono_l.
    assert (m <= m * m * (X * X)) by (transitivity (m * m * 1); nia). lia.
Qed.
