(** * Between two steps, the sequential machine makes few transitions

    This needs no types. A push goes to a smaller term, and a look-up to a closure that is less
    deeply nested. Each term is a part of M, and only β nests closures any deeper. *)

From Coq Require Import Arith Lia List.
Import ListNotations.
From DLAL Require Import Statement.

Section Transitions.
  Variable m : nat.

  (** Environments are nested less than h deep, and each term has size m or less. *)
  Fixpoint nested (h : nat) (c : closure) : Prop :=
    match h, c with
    | 0, _ => False
    | S h, Closure t env => size t <= m /\ Forall (nested h) env
    end.

  Lemma nested_le h h' c : nested h c -> h <= h' -> nested h' c.
  Proof.
    revert h' c. induction h as [|h IH]; intros [|h'] [t env]; try easy. intros [? Env] ?.
    split; auto. revert Env. apply Forall_impl. auto with arith.
  Qed.

  Definition nested_frame (h : nat) (f : frame) : Prop :=
    match f with Argument u => nested h u | Branches u v => nested h u /\ nested h v end.

  (** The state may come after k steps, and fewer than [idle] pushes and look-ups come next. *)
  Definition tame (k idle : nat) (s : state) : Prop :=
    let '(Closure t env, stack) := s in
    Forall (nested_frame (S k)) stack /\
    exists h, h <= k /\ nested (S h) (Closure t env) /\ h * m + size t <= idle.

  Lemma tame_enter k h c stack :
    nested h c -> h <= S k -> Forall (nested_frame (S k)) stack -> tame k (h * m) (c, stack).
  Proof.
    destruct h as [|h], c as [t env]; try easy. intros [] ? ?. split; auto. exists h.
    repeat split; auto; lia.
  Qed.

  Lemma tame_next k idle s cost s' :
    tame k idle s -> next s = Transition cost s' ->
    exists idle', tame (cost + k) idle' s' /\ 0 < idle /\
      (cost = 0 /\ idle' < idle \/ cost = 1 /\ idle' = (2 + k) * m).
  Proof.
    destruct s as [[t env] stack]. intros (Stack & h & Hh & [Size Env] & Idle) Next.
    assert (Part : forall u, size u <= m -> nested (S k) (Closure u env))
      by (intros; apply nested_le with (S h); [split | lia]; auto).
    assert (Step : forall c f rest, stack = f :: rest -> nested (2 + k) c ->
                     tame (S k) ((2 + k) * m) (c, rest)).
    { intros c f rest -> ?. apply tame_enter; auto. apply Forall_inv_tail in Stack. revert Stack.
      apply Forall_impl. intros []; cbn [nested_frame]; intuition eauto using nested_le. }
    destruct t as [x| | |t|t u|t u v]; cbn [next size] in *.
    - destruct (nth_error env x) as [c|] eqn:E; [|easy]. injection Next as <- <-.
      exists (h * m). split; [|lia]. apply tame_enter; auto.
      eapply Forall_forall; eauto using nth_error_In.
    - destruct stack as [|[|u v] stack]; try easy. injection Next as <- <-.
      destruct (Forall_inv Stack). exists ((2 + k) * m). split; [eauto using nested_le | lia].
    - destruct stack as [|[|u v] stack]; try easy. injection Next as <- <-.
      destruct (Forall_inv Stack). exists ((2 + k) * m). split; [eauto using nested_le | lia].
    - destruct stack as [|[u|] stack]; try easy. injection Next as <- <-.
      exists ((2 + k) * m). split; [|lia]. eapply Step; auto. split; [lia|].
      constructor; [apply (Forall_inv Stack)|]. revert Env. apply Forall_impl.
      eauto using nested_le.
    - injection Next as <- <-. exists (h * m + size t). repeat split; try lia.
      + constructor; auto. apply Part. lia.
      + exists h. repeat split; auto; lia.
    - injection Next as <- <-. exists (h * m + size t). repeat split; try lia.
      + constructor; auto. split; apply Part; lia.
      + exists h. repeat split; auto; lia.
  Qed.
End Transitions.

Section Invariant.
  (** [holds k s] is true of each state s that comes after k steps. It shows that k is at most
      [most], that the machine is not stuck, and that its result is [good]. *)
  Variables (holds : nat -> state -> Prop) (most : nat) (good : bool -> nat -> Prop).
  Hypothesis Few : forall k s, holds k s -> k <= most.
  Hypothesis Kept : forall k s,
      holds k s ->
      match next s with
      | Transition cost s' => holds (cost + k) s'
      | Halt b => good b k
      | Stuck => False
      end.

  Lemma run_from m limit k idle s :
    holds k s -> tame m k idle s -> (most - k) * (S most * m) + idle <= limit ->
    exists b n, run limit s = Some (b, n) /\ good b (n + k).
  Proof.
    revert k idle s. induction limit as [|limit IH]; intros k idle s H%Kept Tame Limit; simpl;
      destruct (next s) as [cost s'|b|] eqn:Next; try easy; try (now exists b, 0);
      destruct (tame_next _ _ _ _ _ _ Tame Next) as (idle' & Tame' & ? & Less); [lia|].
    destruct (IH _ _ _ H Tame') as (b & n & -> & Good).
    - apply Few in H. destruct Less as [[-> ?]|[-> ->]]; [simpl plus; lia|].
      replace (most - k) with (S (most - (1 + k))) in Limit by lia. nia.
    - exists b, (cost + n). now replace (cost + n + k) with (n + (cost + k)) by lia.
  Qed.

  Theorem run_halts M limit :
    holds 0 (start M) -> size M * (most + 1) ^ 2 <= limit ->
    exists b n, run limit (start M) = Some (b, n) /\ good b n.
  Proof.
    intros H Limit. destruct (run_from (size M) limit 0 (1 * size M) _ H) as (b & n & ? & Good).
    - apply tame_enter; simpl; auto.
    - rewrite Nat.sub_0_r, Nat.pow_2_r in *. nia.
    - rewrite Nat.add_0_r in Good. eauto.
  Qed.
End Invariant.

Theorem run_overhead M limit b n :
  run limit (start M) = Some (b, n) -> run (size M * (n + 1) ^ 2) (start M) = Some (b, n).
Proof.
  intros Run. pose (holds k s := exists limit rest, run limit s = Some (b, rest) /\ rest + k = n).
  destruct (run_halts holds n (fun b' n' => b' = b /\ n' = n))
    with (M := M) (limit := size M * (n + 1) ^ 2) as (? & ? & ? & -> & ->); auto.
  - intros k s (? & rest & _ & ?). lia.
  - intros k s ([|l] & rest & E & <-); simpl in E; destruct (next s) as [cost s'| |]; try easy;
      try now injection E as <- <-.
    destruct (run l s') as [[b' rest']|] eqn:?; [|easy]. injection E as -> <-.
    exists l, rest'. split; [easy | lia].
  - exists limit, n. auto.
Qed.
